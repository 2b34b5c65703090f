import type { Usage as CredentialUsage, PrincipalKind, Tenant } from "../../../../src/index.js";
import { DAY, MINUTE } from "../../../../src/parse/units.js";
import { hasScope } from "../../state/access.js";
import { collectItems, LARGEST_PAGE, MAX_ITEMS, useLoad } from "../../state/load.js";
import { useNames } from "../../state/names.js";
import { useUser } from "../../state/session.js";
import { capitalize } from "../../state/text.js";
import { Badge, Stack } from "../../ui/cells.js";
import { Meter } from "../../ui/meter.js";
import { Facts, Page, Section } from "../../ui/page.js";
import { Empty, Loaded } from "../../ui/states.js";
import { LocalTable } from "../../ui/table.js";
import { Chart } from "./chart.js";

const KIND_LABELS: Record<PrincipalKind, string> = {
  login: "Login",
  api_key: "Key",
  session: "Session",
  robot: "Robot token",
};

const IS_LIMITED_BY_TIER: Record<PrincipalKind, boolean> = {
  login: false,
  api_key: true,
  session: true,
  robot: true,
};

interface Report {
  tenant: Tenant;
  usage: CredentialUsage[];
}

/** Only keys and sessions with a limit are charged, and many tenants have none. */
function hasCredits(usage: CredentialUsage[]): boolean {
  return usage.some(({ credits }) => credits > 0);
}

/**
 * The limit is per minute but usage is stored per day, so the busiest day is compared with 24 hours at the
 * limit.
 */
function BusiestDay({ usage: { kind, days }, tenant }: { usage: CredentialUsage; tenant: Tenant }) {
  if (!IS_LIMITED_BY_TIER[kind]) return <span class="muted">Not limited by the tier</span>;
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
              <strong>{names.get(credential_id) ?? names.get(user_id)}</strong>{" "}
              <Badge>{KIND_LABELS[kind]}</Badge>
            </Stack>
          ),
          Allowed: ({ allowed }) => allowed.toLocaleString(),
          Refused: ({ refused }) => refused.toLocaleString(),
          ...(hasCredits(usage) && { Credits: (row: CredentialUsage) => row.credits.toLocaleString() }),
          "Busiest day": (row) => <BusiestDay usage={row} tenant={tenant} />,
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
  const total = (field: "allowed" | "refused" | "credits") =>
    usage.reduce((sum, row) => sum + row[field], 0).toLocaleString();
  return (
    <>
      {usage.length === MAX_ITEMS && (
        <p class="notice warn">
          These figures cover only the first {MAX_ITEMS.toLocaleString()} credentials.
        </p>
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
    const [tenant, usage] = await Promise.all([
      client.tenant.get(),
      collectItems(client.usage.list(LARGEST_PAGE)),
    ]);
    return { tenant, usage };
  }, me.role);
  const whose = hasScope(me, "billing:read") ? "The tenant's" : "Your own";
  return (
    <Page title="Usage" lead={`${whose} requests over the last 30 days.`}>
      <Loaded from={report}>{(data) => <Summary {...data} />}</Loaded>
    </Page>
  );
}
