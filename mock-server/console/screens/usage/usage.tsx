import type { Usage as CredentialUsage, PrincipalKind, Tenant } from "../../../../src/index.js";
import { holds } from "../../state/access.js";
import { gather, LARGEST_PAGE, MAX_HELD, useLoad } from "../../state/load.js";
import { useNames } from "../../state/names.js";
import { useUser } from "../../state/session.js";
import { capitalize } from "../../state/text.js";
import { DAY, MINUTE } from "../../state/time.js";
import { Badge, Stack } from "../../ui/cells.js";
import { Meter } from "../../ui/meter.js";
import { Facts, Page, Section } from "../../ui/page.js";
import { Empty, Loaded } from "../../ui/states.js";
import { LocalTable } from "../../ui/table.js";
import { Chart } from "./chart.js";

const KINDS: Record<PrincipalKind, string> = {
  login: "Login",
  api_key: "Key",
  session: "Session",
  robot: "Robot token",
};

interface Report {
  tenant: Tenant;
  usage: CredentialUsage[];
}

/** Only keys and sessions with a limit are charged, and many tenants have none. */
function hasCredits(usage: CredentialUsage[]): boolean {
  return usage.some(({ credits }) => credits > 0);
}

/** The limit is by the minute and usage is kept by the day, so a day is measured against a day of full minutes. */
function Share({ usage: { kind, days }, tenant }: { usage: CredentialUsage; tenant: Tenant }) {
  if (kind === "login") return <span class="muted">Not limited by the tier</span>;
  const busiest = Math.max(0, ...days.map(({ allowed }) => allowed));
  const ceiling = tenant.requests_per_minute * (DAY / MINUTE);
  return (
    <Meter used={busiest} limit={ceiling}>
      {busiest.toLocaleString()} of {ceiling.toLocaleString()}
    </Meter>
  );
}

function Credentials({ tenant, usage }: Report) {
  const names = useNames();
  return (
    <Section
      title="By credential"
      lead="Each key, each robot and each user's set of personal keys is limited apart. The bar sets the busiest day against a whole day at the tier's limit."
    >
      <LocalTable<CredentialUsage>
        label="Usage by credential"
        rows={usage.toSorted((a, b) => b.allowed + b.refused - a.allowed - a.refused)}
        idOf={(row) => row.credential_id}
        columns={{
          Credential: ({ credential_id, user_id, kind }) => (
            <Stack note={<code>{credential_id}</code>}>
              <strong>{names.get(credential_id) ?? names.get(user_id)}</strong> <Badge>{KINDS[kind]}</Badge>
            </Stack>
          ),
          Allowed: ({ allowed }) => allowed.toLocaleString(),
          Refused: ({ refused }) => refused.toLocaleString(),
          ...(hasCredits(usage) && { Credits: (row: CredentialUsage) => row.credits.toLocaleString() }),
          "Busiest day": (row) => <Share usage={row} tenant={tenant} />,
        }}
        empty={
          <Empty icon="usage" title="No requests">
            A credential appears here after its first request.
          </Empty>
        }
      />
    </Section>
  );
}

function Summary({ tenant, usage }: Report) {
  const total = (kind: "allowed" | "refused" | "credits") =>
    usage.reduce((sum, row) => sum + row[kind], 0).toLocaleString();
  return (
    <>
      {usage.length === MAX_HELD && (
        <p class="notice warn">These figures cover only the first {MAX_HELD.toLocaleString()} credentials.</p>
      )}
      <Facts
        facts={{
          Tier: capitalize(tenant.tier),
          Limit: `${tenant.requests_per_minute.toLocaleString()} a minute`,
          Allowed: total("allowed"),
          Refused: total("refused"),
          ...(hasCredits(usage) && { Credits: total("credits") }),
        }}
      />
      <Chart usage={usage} noun="request" parts={["allowed", "refused"]} />
      {hasCredits(usage) && <Chart usage={usage} noun="credit" parts={["credits"]} />}
      <Credentials tenant={tenant} usage={usage} />
    </>
  );
}

export function Usage() {
  const { client, me } = useUser();
  const report = useLoad(async (): Promise<Report> => {
    const [tenant, usage] = await Promise.all([client.tenant.get(), gather(client.usage.list(LARGEST_PAGE))]);
    return { tenant, usage };
  }, me.role);
  const whose = holds(me, "billing:read") ? "The tenant's" : "Your own";
  return (
    <Page title="Usage" lead={`${whose} requests over the last 30 days.`}>
      <Loaded from={report}>{(data) => <Summary {...data} />}</Loaded>
    </Page>
  );
}
