// The model's values as the API writes them.
import { NEVER } from "./authority.js";

export const time = (at) => (at === NEVER ? null : new Date(at).toISOString().replace(".000", ""));
export const instant = (text) => (text === null ? NEVER : Date.parse(text));
export const sorted = (list) => [...list].sort();
export const ids = (things) => sorted(things.map(({ id }) => id));

export const reachOnWire = (datasets) =>
  datasets
    ? { dataset_access_mode: "allow_list", dataset_ids: ids(datasets) }
    : { dataset_access_mode: "all_available" };
