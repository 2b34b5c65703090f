import { callMock } from "../../state/control.js";
import { messageOf, throwFieldError } from "../../state/errors.js";
import { reload } from "../../state/load.js";
import { notify, openDialog } from "../../state/overlay.js";
import { reloadUser } from "../../state/session.js";
import { formatDateTime } from "../../state/time.js";
import { Button } from "../../ui/button.js";
import { FormDialog, finishDialog } from "../../ui/dialog.js";
import { TextField } from "../../ui/fields.js";
import type { Values } from "../../ui/form.js";
import { Section } from "../../ui/page.js";
import { Loaded } from "../../ui/states.js";
import { usePoll } from "./poll.js";

const STEPS = ["1 minute", "15 minutes", "1 hour", "1 day"];

async function moveClock(change: { advance: string } | { set: string } | { freeze: true }): Promise<void> {
  await callMock("clock", change);
  // The move may have ended the login.
  await reloadUser();
  reload();
}

function MoveDialog() {
  async function move({ text }: Values): Promise<void> {
    const input = text("when");
    await moveClock(/^\d{4}-/.test(input) ? { set: input } : { advance: input }).catch((error) =>
      throwFieldError("when", input ? messageOf(error) : "Give a duration or a time."),
    );
    finishDialog("Clock moved.");
  }
  return (
    <FormDialog title="Move the clock" submit="Move clock" onSubmit={move}>
      <TextField name="when" label="Duration or time" hint="Such as 90d, 1h30m or 2030-01-01T09:00:00Z." />
      <p class="muted">
        A move of 7 days or more ends your login too, so you will be asked to sign in again.
      </p>
    </FormDialog>
  );
}

export function Clock() {
  const clock = usePoll<{ now: string }>("clock");
  const report = (move: Promise<void>, done: string) => move.then(() => done, messageOf).then(notify);
  return (
    <Section title="Clock" lead="Every expiry, grace period and rate limit follows it.">
      <Loaded from={clock}>
        {({ now }) => (
          <div class="card clock">
            <time dateTime={now}>{formatDateTime(now)}</time>
            <div class="buttons">
              {STEPS.map((step) => (
                <Button
                  key={step}
                  onClick={() => report(moveClock({ advance: step }), `Clock moved by ${step}.`)}
                >
                  +{step}
                </Button>
              ))}
              <Button onClick={() => openDialog(<MoveDialog />)}>Move…</Button>
              <Button
                onClick={() => report(moveClock({ freeze: true }), "Clock frozen until the next reset.")}
              >
                Freeze
              </Button>
            </div>
          </div>
        )}
      </Loaded>
    </Section>
  );
}
