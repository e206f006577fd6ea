#include "json.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const Json MISSING;
static char *at;

static void require(int condition, const char *what) {
    if (condition) return;
    fprintf(stderr, "JSON: expected %s at \"%.20s\"\n", what, at);
    exit(2);
}

static int accept(char character) {
    while (isspace((unsigned char)*at)) at++;
    if (*at != character) return 0;
    at++;
    return 1;
}

static int accept_word(const char *word) {
    if (strncmp(at, word, strlen(word)) != 0) return 0;
    at += strlen(word);
    return 1;
}

/* From just after the opening quote. */
static const char *parse_string(void) {
    const char *start = at;
    while (*at && *at != '"') at += *at == '\\' && at[1] ? 2 : 1;
    require(*at == '"', "a closing quote");
    *at++ = '\0';
    return start;
}

static const char *parse_key(void) {
    require(accept('"'), "a key");
    const char *key = parse_string();
    require(accept(':'), "a colon");
    return key;
}

static int parse_number(void) {
    require(isdigit((unsigned char)*at), "a value");
    return (int)strtol(at, &at, 10);
}

static Json *parse_value(void);

static void parse_children(Json *parent, char closer) {
    if (accept(closer)) return;
    Json **link = &parent->first;
    do {
        const char *key = closer == '}' ? parse_key() : NULL;
        *link = parse_value();
        (*link)->key = key;
        link = &(*link)->next;
        parent->length++;
    } while (accept(','));
    require(accept(closer), "a comma or a closing bracket");
}

static Json *parse_value(void) {
    Json *json = calloc(1, sizeof *json);
    if (!json) abort();
    if (accept('{')) parse_children(json, '}');
    else if (accept('[')) parse_children(json, ']');
    else if (accept('"')) json->string = parse_string();
    else if (accept_word("true")) json->number = 1;
    else if (accept_word("false") || accept_word("null")) json->number = 0;
    else json->number = parse_number();
    return json;
}

Json *json_parse(char *text) {
    at = text;
    return parse_value();
}

void json_free(Json *json) {
    while (json) {
        Json *next = json->next;
        json_free(json->first);
        free(json);
        json = next;
    }
}

const Json *json_member(const Json *object, const char *key) {
    for (const Json *member = object->first; member; member = member->next) {
        if (member->key && strcmp(member->key, key) == 0) return member;
    }
    return &MISSING;
}

int json_number(const Json *object, const char *key, int fallback) {
    const Json *member = json_member(object, key);
    return member == &MISSING ? fallback : member->number;
}
