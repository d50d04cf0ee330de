export const JUNK_DEFAULTS = { junkThreshold: 90, unsureThreshold: 40, correctionWeight: 2 };
