import { describeBehaviour } from "./suite.js";

describeBehaviour("in process");
