/** The exit status when the drill could not run. Status 1 is reserved for findings. */
export const EXIT_CANNOT_RUN = 2;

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
