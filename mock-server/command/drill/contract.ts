/** The exit status when the drill could not be held. 1 is for findings alone. */
export const NOT_HELD = 2;

export interface DrillFlags {
  seed?: string;
  config?: string;
  key?: string;
  only?: string;
  faults?: string[];
  depth?: 1 | 2;
  maxRuns?: number;
  timeout?: string;
  harmless?: string[];
  json?: boolean;
  junit?: string;
}
