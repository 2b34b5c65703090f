import { EntryCard } from "./screens/entry/entry-card.js";
import { SignIn } from "./screens/entry/sign-in.js";
import { Join, SignUp } from "./screens/entry/sign-up.js";
import { Shell } from "./shell.js";
import { LOGO } from "./state/address.js";
import { useRoute } from "./state/route.js";
import { resume, session, UserContext } from "./state/session.js";
import { useStore } from "./state/store.js";
import { ErrorNotice } from "./ui/states.js";

export function App() {
  const state = useStore(session);
  const { screen, query } = useRoute();
  if (state.status === "starting")
    return (
      <div class="splash" role="status" aria-label="Loading">
        <img src={LOGO} alt="" width="40" height="40" />
      </div>
    );
  if (state.status === "insecure") {
    return (
      <EntryCard title="This page needs HTTPS">
        <p class="muted">
          Over plain HTTP, passwords and secrets can be read in transit. Open the console through HTTPS, or at
          localhost on the machine that runs the server.
        </p>
      </EntryCard>
    );
  }
  if (state.status === "failed") {
    return (
      <EntryCard title="The server is not answering">
        <ErrorNotice error={state.error} onRetry={resume} />
      </EntryCard>
    );
  }
  if (screen === "join") {
    const user = state.status === "in" ? state.user : undefined;
    return <Join key={String(query)} invitation={query} signedInAs={user?.me.email} />;
  }
  if (state.status === "out") return screen === "signup" ? <SignUp /> : <SignIn notice={state.notice} />;
  return (
    <UserContext.Provider value={state.user}>
      <Shell key={state.user.me.credential_id} />
    </UserContext.Provider>
  );
}
