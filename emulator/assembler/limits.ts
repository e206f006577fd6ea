// Far above real use. They are here so that a runaway source is refused at once.

export const MAX_LINE_LENGTH: number = 32_768;
/** Lines and characters read in all, counting each expansion of a macro and each inclusion of a file. */
export const MAX_LINES: number = 250_000;
export const MAX_CHARACTERS: number = 8_000_000;
export const MAX_MACRO_DEPTH: number = 256;
export const MAX_INCLUDE_DEPTH: number = 32;
export const MAX_EXPRESSION_DEPTH: number = 256;
