// What the readers refuse, all well above real use. docs/reference/files.md lists them.

export const FORMAT_VERSION: number = 1;
export const MAX_FILE_BYTES: number = 64 << 20;
/** YAML takes far more memory to parse than JSON. */
export const MAX_YAML_CHARACTERS: number = 32 << 20;
export const MAX_NESTING: number = 32;
/** Values that aliases stand for, in all. */
export const MAX_ALIASED_VALUES: number = 2_000_000;
export const MAX_STEPS: number = 1_000_000;
/** Of each kind but tasks; also the length of any other list that the rules leave open. */
export const MAX_OBJECTS: number = 16_384;
export const MAX_NAME_LENGTH: number = 255;
