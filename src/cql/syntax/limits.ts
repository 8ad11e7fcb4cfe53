export const MAX_STATEMENT_BYTES = 16 * 1024 * 1024;
export const MAX_NESTING = 200;
export const MAX_MARKERS = 65_535;
