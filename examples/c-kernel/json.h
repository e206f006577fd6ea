/* Just enough JSON for the adapter protocol: objects, arrays, strings, whole numbers, booleans and null. */
#ifndef JSON_H
#define JSON_H

typedef struct Json Json;

/* Strings keep their escapes, so that they can be compared and printed as they came. */
struct Json {
    const char *key; /* set on a member of an object */
    const char *string;
    int number;
    int length; /* of an array or object */
    Json *first, *next;
};

/* Cuts the text up in place. Exits with a message if it is not JSON of that kind. */
Json *json_parse(char *text);
void json_free(Json *json);

/* A missing member reads as an empty array, whose `string` is NULL. */
const Json *json_member(const Json *object, const char *key);
int json_number(const Json *object, const char *key, int fallback);

#endif
