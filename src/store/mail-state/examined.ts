/** The bags of the mail that quiet learning has dealt with. Mail that changes sides is looked at again. */
export const EXAMINED_SIDES = ["examined junk", "examined kept"] as const;
export type ExaminedSide = (typeof EXAMINED_SIDES)[number];
