// Two empty words of the operation information area. As blocks of their own at the head of a block read, they ask
// something of a gateway. The request is a standard one, and any other CPU gives 0 for both. See docs/peers.md.

/** Gives a number that is never 0, and that moves for as long as the scan thread lives. */
export const BEAT_WORD = 28;

/**
 * After `BEAT_WORD`, it has the memory held for this connection: each area, up to the last word that the request
 * names in it. As the first block, it has the request served from what is held, and gives the beat of that moment.
 */
export const HOLD_WORD = 30;

/** With no scan to show for it, the scan thread is asked for a sign of life this often. */
export const BEAT_MS = 20;
