import type { Principal } from "keyward";

interface Owned {
  tenant_id: string;
  dataset_id: string;
}

export interface Document extends Owned {
  name: string;
  text: string;
}

export interface Run extends Owned {
  run_id: string;
  end_user_id: string | null;
  status: "accepted" | "finished";
  words: number | null;
}

/** A guard judges the one dataset that a request names. Filtering a list is the host's job. */
function reaches(principal: Principal, { tenant_id, dataset_id }: Owned): boolean {
  if (tenant_id !== principal.tenant_id) return false;
  return principal.dataset_access_mode === "all_available" || principal.dataset_ids.includes(dataset_id);
}

/** Stands for a database. Every read takes the principal, so that no route can forget to filter. */
export class Records {
  #documents: Document[] = [];
  #runs: Run[] = [];

  documentsOf(principal: Principal, datasetId?: string): Document[] {
    return this.#documents.filter(
      (document) =>
        reaches(principal, document) && (datasetId === undefined || document.dataset_id === datasetId),
    );
  }

  /** A session sees only its own end user's runs. */
  runsOf(principal: Principal): Run[] {
    return this.#runs.filter(
      (run) =>
        reaches(principal, run) &&
        (principal.kind !== "session" || run.end_user_id === principal.end_user_id),
    );
  }

  putDocument(added: Document): void {
    const isReplaced = ({ dataset_id, name }: Document) =>
      dataset_id === added.dataset_id && name === added.name;
    this.#documents = [...this.#documents.filter((document) => !isReplaced(document)), added];
  }

  addRun(run: Run): void {
    this.#runs.push(run);
  }

  remove(matches: (record: Owned) => boolean): void {
    this.#documents = this.#documents.filter((document) => !matches(document));
    this.#runs = this.#runs.filter((run) => !matches(run));
  }
}
