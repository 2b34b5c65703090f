import type { ComponentChildren } from "preact";
import { useRef, useState } from "preact/hooks";
import { reload } from "../state/load.js";
import { closeDialog, openDialog } from "../state/overlay.js";
import { Button } from "./button.js";
import { Dialog } from "./dialog.js";
import { Icon } from "./icon.js";

interface Props {
  title: string;
  secret: string;
  advice: ComponentChildren;
}

function SecretDialog({ title, secret, advice }: Props) {
  const text = useRef<HTMLElement>(null);
  const [copyStatus, setCopyStatus] = useState("");

  async function copy(): Promise<void> {
    try {
      await navigator.clipboard.writeText(secret);
      setCopyStatus("Copied to the clipboard.");
    } catch {
      getSelection()?.selectAllChildren(text.current as HTMLElement);
      setCopyStatus("The browser refused. It is selected, so copy it by hand.");
    }
  }

  return (
    <Dialog title={title}>
      <div class="fields">
        <p>{advice}</p>
        <div class="secret">
          <code ref={text} translate={false}>
            {secret}
          </code>
          <Button onClick={copy}>Copy</Button>
        </div>
        <div class="notice warn">
          <Icon name="alert" />
          <p>Copy it now. It will not be shown again.</p>
        </div>
      </div>
      <div class="buttons">
        <small role="status">{copyStatus}</small>
        <Button variant="primary" onClick={closeDialog}>
          Done
        </Button>
      </div>
    </Dialog>
  );
}

/** Shows a secret in place of the form that made it. Closing the dialog drops the page's only copy. */
export function showSecret(props: Props): void {
  openDialog(<SecretDialog key={props.secret} {...props} />);
  reload();
}
