/** The completion status of D.DDWR and D.DDRD. Any other value is the end code with which the peer refused. */
export const TransferStatus = {
  done: 0,
  noBlocks: 0x0010,
  badDevice: 0x1001,
  /** The request left and no reply came, so a write may or may not have been made. */
  outcomeUnknown: 0x1003,
  nothingToWrite: 0x1080,
  nothingToRead: 0x1081,
  /** The peer is lost, and the request never left. */
  notSent: 0x1f01,
  /** This CPU left RUN during a read, so the data would be of any age. */
  outdated: 0x1f02,
  /** The peer's end code for a command that it does not know. */
  unsupported: 0xc059,
} as const;
