import { render } from "preact";
import { App } from "./app.js";
import { detectMock } from "./state/control.js";
import { startSession } from "./state/session.js";

render(<App />, document.getElementById("app") as HTMLElement);
startSession();
detectMock();
