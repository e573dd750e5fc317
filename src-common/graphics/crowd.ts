/** More stations than this hide a map drawn beneath them. */
export const CROWD = 1000;
