import type { Resolved } from "../store.js";
import type { Glimpse } from "./meter/lone.js";
import type { NamedRecord, RecordName, Records } from "./records.js";
import { isStorable, type Run } from "./statement.js";

export interface Question {
  hash: string;
  datasetId: string | undefined;
}

type Find = <Name extends RecordName>(name: Name, id: string | null | undefined) => Records[Name] | undefined;

/** One statement, in which a row that several need is read once. */
export async function resolveAll(
  run: Run,
  questions: readonly Question[],
  onGlimpse?: (glimpse: Glimpse) => void,
): Promise<(Resolved | undefined)[]> {
  const hashes = new Set(questions.map(({ hash }) => hash));
  const datasetIds = new Set(questions.map(({ datasetId }) => datasetId).filter(isStorable));
  const values = [[...hashes], datasetIds.size > 0 ? [...datasetIds] : null];
  const find = index(await run("SELECT keyward.resolve($1, $2)", values));
  const answers = questions.map((question) => assemble(find, question));
  if (answers.length === 1 && answers[0]) onGlimpse?.(glimpseOf(find, answers[0].secret.credential_id));
  return answers;
}

function index(records: readonly NamedRecord[]): Find {
  const byName: { [Name in RecordName]?: Map<unknown, unknown> } = {};
  for (const { name, row } of records) {
    byName[name] ??= new Map();
    byName[name].set(row.id, row);
  }
  return (name, id) => byName[name]?.get(id) as Records[typeof name] | undefined;
}

function assemble(find: Find, { hash, datasetId }: Question): Resolved | undefined {
  const secret = find("secret", hash);
  if (!secret) return undefined;
  const { kind, credential_id: id } = secret;
  const session = kind === "session" ? find("session", id) : undefined;
  const key = find("key", kind === "key" ? id : session?.key_id);
  const token = kind === "robot_token" ? find("token", id) : undefined;
  const login = kind === "login" || kind === "refresh" ? find("login", id) : undefined;
  const credential = key ?? token ?? login;
  const tenant = find("tenant", credential?.tenant_id);
  if (!tenant) return undefined;
  return {
    secret,
    tenant,
    key,
    session,
    ancestors: session?.ancestor_ids.flatMap((above) => find("session", above) ?? []),
    login,
    token,
    user: find("person", credential?.user_id),
    hasDataset: find("dataset", datasetId)?.tenant_id === tenant.id,
  };
}

function glimpseOf(find: Find, id: string): Glimpse {
  const row = find("glimpse", id) ?? null;
  return { id, version: row?.xmin ?? null, row };
}
