import { callMock, control, unlockMock } from "../../state/control.js";
import { openDialog } from "../../state/overlay.js";
import { endSession } from "../../state/session.js";
import { useStore } from "../../state/store.js";
import { Button } from "../../ui/button.js";
import { FormDialog } from "../../ui/dialog.js";
import { TextField } from "../../ui/fields.js";
import { Form } from "../../ui/form.js";
import { Page } from "../../ui/page.js";
import { Empty } from "../../ui/states.js";
import { Clock } from "./clock.js";
import { Journal } from "./journal.js";

function ResetDialog() {
  async function reset(): Promise<void> {
    await callMock("reset", {});
    endSession("The mock is back at its seed, which ended your login. Sign in again.");
  }
  return (
    <FormDialog title="Reset the mock?" submit="Reset mock" variant="danger" onSubmit={reset}>
      <p>
        Everything made since the seed is lost, for every program that uses this mock. Your login ends too.
      </p>
    </FormDialog>
  );
}

function Unlock() {
  return (
    <div class="card">
      <Form submit="Unlock" onSubmit={({ text }) => unlockMock(text("token"))}>
        <TextField
          name="token"
          label="Control token"
          type="password"
          hint="The server was given it, or printed it when it started. This page forgets it at a reload."
        />
      </Form>
    </div>
  );
}

export function MockPanel() {
  const { status } = useStore(control);
  return (
    <Page
      title="Mock"
      lead="This server is a mock, so you can move its time, watch its traffic and start it afresh."
      actions={status === "open" && <Button onClick={() => openDialog(<ResetDialog />)}>Reset</Button>}
    >
      {status === "open" && <Clock />}
      {status === "open" && <Journal />}
      {status === "locked" && <Unlock />}
      {status === "closed" && (
        <div class="card">
          <Empty icon="alert" title="The controls are closed to this address">
            Open the console at localhost, or start the server with <code>--control-token</code>.
          </Empty>
        </div>
      )}
    </Page>
  );
}
