// Keeps shared memory whole when it takes several requests, with nothing but standard reads.
//
// Reading the one word at TICKET makes a gateway copy its shared memory, and gives that copy's ticket. The copy can
// then be read from `windowOf(ticket)` on. Later copies take its place in turn, so its word STAMP holds its ticket.

export const TICKET = 99_999;
export const WINDOWS = 9;
export const WINDOW_WORDS = 100_000;
/** In the system area. */
export const STAMP = 512;

/** Below a million, since an ASCII frame has six digits for it. */
export const windowOf = (ticket: number): number => WINDOW_WORDS * (1 + (ticket % WINDOWS));
