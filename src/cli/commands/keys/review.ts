import type { Command } from "commander";
import type { KeyFinding, KeyReview } from "../../../index.js";
import { fail } from "../../../terminal/failure.js";
import type { Field } from "../../../terminal/fields.js";
import { inform } from "../../../terminal/messages.js";
import { count } from "../../../terminal/text.js";
import type { Cli } from "../../cli.js";
import { define, gather } from "../define.js";

const ADVICE: Record<KeyFinding, string> = {
  idle: "unused for 90 days; revoke it",
  rotation_due: "its secret is over 90 days old; rotate it",
  no_expiry: "it never expires; update it with --expires",
  powerful: "it can make other keys; keep it away from agents",
  all_datasets: "it reaches every dataset; update it with --dataset",
  unused_scopes: "it holds scopes that it has not used; update it with --scopes",
};

const COLUMNS: Field<KeyReview>[] = [
  { label: "ID", value: (review) => review.api_key_id },
  { label: "Name", value: (review) => review.name, ifNarrow: "shorten" },
  { label: "Findings", value: (review) => review.findings },
  { label: "Scopes used", value: (review) => review.suggested_scopes, ifNarrow: "shorten" },
];

export function addReview(keys: Command, cli: Cli): void {
  define(
    keys,
    "review",
    "Show what could be tightened on each active key",
    "keys review",
    "keys review --check",
  )
    .option("--check", "exit with 10 if any key has a finding")
    .action(async ({ check }: { check?: boolean }) => {
      const reviews = await gather((await cli.client()).keys.review);
      cli.output.list(reviews, COLUMNS, "No active keys.");
      const flagged = reviews.filter(({ findings }) => findings.length > 0);
      if (cli.output.isForPerson && flagged.length > 0) explainFindings(flagged);
      if (check && flagged.length > 0)
        fail("findings", `The review has findings on ${flagged.length} of ${count(reviews.length, "key")}.`);
    });
}

function explainFindings(reviews: KeyReview[]): void {
  const found = new Set<string>(reviews.flatMap(({ findings }) => findings));
  inform("");
  for (const [finding, advice] of Object.entries(ADVICE)) {
    if (found.has(finding)) inform(`${finding.padEnd(15)}${advice}`);
  }
}
