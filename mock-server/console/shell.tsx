import { useEffect, useState } from "preact/hooks";
import { type Screen, screensOf } from "./navigation.js";
import { LOGO } from "./state/address.js";
import { control } from "./state/control.js";
import { messageOf } from "./state/errors.js";
import { closeDialog, dialog, notify, toast } from "./state/overlay.js";
import { useRoute } from "./state/route.js";
import { reloadUser, signOut, useUser } from "./state/session.js";
import { useStore } from "./state/store.js";
import { Button } from "./ui/button.js";
import { Icon } from "./ui/icon.js";
import { focusHeading, Page } from "./ui/page.js";
import { Empty, Loading } from "./ui/states.js";

/** The frame around every screen of a signed-in user. */
export function Shell() {
  const { me } = useUser();
  const route = useRoute();
  const mock = useStore(control);
  const screens = screensOf(mock.status !== "absent" && mock.status !== "unknown");
  const name = ["", "signup"].includes(route.screen) ? "keys" : route.screen;
  const screen = screens.find((candidate) => candidate.name === name);
  const isAllowed = ({ allows }: Screen) => allows?.(me) ?? true;

  useEffect(() => {
    // The role may have changed since the last screen.
    addEventListener("hashchange", reloadUser);
    addEventListener("hashchange", closeDialog);
    return () => {
      removeEventListener("hashchange", reloadUser);
      removeEventListener("hashchange", closeDialog);
    };
  }, []);

  function content() {
    if (screen && isAllowed(screen)) return <screen.view key={`${name}/${route.id}`} />;
    if (name === "mock" && mock.status === "unknown") return <Loading />;
    return <UnavailablePage exists={screen !== undefined} />;
  }

  return (
    <div class="shell">
      <Sidebar screens={screens.filter(isAllowed)} current={name} />
      <main>{content()}</main>
      <Overlays />
    </div>
  );
}

function Sidebar({ screens, current }: { screens: Screen[]; current: string }) {
  const { me } = useUser();
  const [isOpen, setOpen] = useState(false);
  const handleSignOut = () =>
    signOut().catch((error) => notify(`You are still signed in. ${messageOf(error)}`));
  return (
    <header class={isOpen ? "sidebar open" : "sidebar"}>
      <button type="button" class="button skip" onClick={focusHeading}>
        Skip to content
      </button>
      <div class="brand">
        <img src={LOGO} alt="" width="28" height="28" />
        <div>
          <strong>{me.tenant_name}</strong>
          <small>Keyward</small>
        </div>
        <Button aria-expanded={isOpen} aria-controls="navigation" onClick={() => setOpen(!isOpen)}>
          Menu
        </Button>
      </div>
      <nav id="navigation" aria-label="Screens">
        {screens.map(({ name, label }) => (
          <a
            key={name}
            href={`#/${name}`}
            aria-current={name === current ? "page" : undefined}
            onClick={() => setOpen(false)}
          >
            <Icon name={name} />
            {label}
          </a>
        ))}
      </nav>
      <div class="identity">
        <div>
          <strong title={me.email ?? undefined}>{me.email}</strong>
          <small class="capitalized">{me.role}</small>
        </div>
        <Button variant="quiet" aria-label="Sign out" title="Sign out" onClick={handleSignOut}>
          <Icon name="leave" />
        </Button>
      </div>
    </header>
  );
}

function Overlays() {
  const message = useStore(toast);
  return (
    <>
      {useStore(dialog)}
      <div class="toasts" role="status">
        {message && <p>{message}</p>}
      </div>
    </>
  );
}

function UnavailablePage({ exists }: { exists: boolean }) {
  return (
    <Page title={exists ? "For admins only" : "Page not found"}>
      <div class="card">
        <Empty icon="alert" title={exists ? "Your role cannot open this page" : "There is no such page"}>
          {exists && "Ask an admin if you need it. "}
          <a href="#/keys">Go to API keys</a>
        </Empty>
      </div>
    </Page>
  );
}
