import { misconfigured } from "../../../src/errors/errors.js";
import { formatNumber, pluralize } from "../../../src/terminal/format-number.js";
import { complain, warn } from "../../../src/terminal/messages.js";
import { importKeys } from "../../core/operator/import-keys.js";
import { withApiErrors } from "../../http/with-api-errors.js";
import { inFile } from "../files.js";
import { LONG_TIMEOUT, type OperatorSettings, operate } from "../operate/operate.js";
import { describeBadRows } from "./bad-rows.js";
import { type FileOptions, KeyFile } from "./key-file.js";
import { progress } from "./progress.js";

const MAX_BYTES = 256 * 2 ** 20;

export async function importFile(
  target: OperatorSettings,
  path: string,
  { dryRun = false, ...options }: FileOptions & { dryRun?: boolean },
): Promise<void> {
  const file = await inFile(path, (bytes) => new KeyFile(bytes, options), { maxBytes: MAX_BYTES });
  const keys = [...file.keys.values()];
  if (file.leftBehind.size > 0)
    warn(`These columns are not carried over: ${[...file.leftBehind].join(", ")}.`);
  const [firstBlank] = file.blankDatasetRows;
  if (firstBlank !== undefined)
    warn(
      `dataset_ids is blank for ${pluralize(file.blankDatasetRows.length, "key")}, first on ${file.unit} ${firstBlank}. ` +
        "Such a key reaches every dataset, unless its dataset_access_mode is allow_list.",
    );

  await operate(
    target,
    async ({ core, admin, report }) => {
      if (options.tenant !== undefined) await admin.getTenant(options.tenant);
      // Even if the file has bad rows, the rest are checked against the database, so that one run reports them all.
      const checkOnly = dryRun || file.badRows.length > 0;
      const progressLine = progress(checkOnly ? "Checked" : "Imported", keys.length);
      const result = await withApiErrors(() =>
        importKeys(core, keys, { checkOnly, onProgress: progressLine.update }),
      ).finally(progressLine.end);

      const badRows = [
        ...file.badRows,
        ...result.rejected.map(({ key, problem }) => ({ at: key.at, problem })),
      ];
      for (const line of describeBadRows(badRows, file.unit)) complain(`${path}, ${line}`);
      if (badRows.length > 0)
        misconfigured(`${path} has ${pluralize(badRows.length, "bad row")}. Nothing was imported.`);

      const { added, unchanged, unusable } = result;
      if (added > 0 && core.retention.deadKeyDays !== undefined)
        warn(
          "Retention forgets revoked keys, and importing one again would bring it back. Use a file only once.",
        );
      const sentences = [
        `${dryRun ? "Would import" : "Imported"} ${pluralize(added, "key")}.`,
        unusable > 0 && `Of those, expired, revoked or suspended: ${formatNumber(unusable)}.`,
        unchanged > 0 && `Already here, and left alone: ${formatNumber(unchanged)}.`,
      ];
      report(sentences.filter(Boolean).join(" "), { dry_run: dryRun, added, unusable, unchanged });
    },
    LONG_TIMEOUT,
  );
}
