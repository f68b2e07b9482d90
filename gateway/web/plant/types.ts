export interface PlantInputsView {
  /** The inputs that writes have taken from the plant. Null when no plant runs. */
  readonly taken: readonly string[] | null;
}
