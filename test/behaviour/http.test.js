import { describeBehaviour } from "./suite.js";

describeBehaviour("HTTP");
