import { portableTests, resultsOf } from "./runtime.scenarios.js";

export default { fetch: async () => Response.json(await resultsOf(portableTests)) };
