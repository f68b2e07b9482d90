export interface NameView {
  /** The name to read it by. */
  readonly name: string;
  /** The device that a label is on. */
  readonly device?: string;
  readonly comment?: string;
}

export interface NamesView {
  /** The best match first. */
  readonly names: readonly NameView[];
}
