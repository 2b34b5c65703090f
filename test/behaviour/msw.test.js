import { describeBehaviour } from "./suite.js";

describeBehaviour("MSW");
