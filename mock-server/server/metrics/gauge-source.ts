/** A gauge whose values are looked up at each scrape. */
export interface GaugeSource {
  name: string;
  help: string;
  labelNames?: string[];
  read(): [value: number, labels?: Record<string, string>][];
}
