/** Work, in estimated cycles, after which a resumable kernel returns: about half a millisecond. */
export const WORK_PER_CALL = 1500000;
