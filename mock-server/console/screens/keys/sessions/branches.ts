import type { SessionInfo } from "../../../../../src/index.js";

/** A session, with its place in the tree. */
export interface Branch extends SessionInfo {
  label: string;
  parentLabel?: string;
  /** For each level below the top, down to its own: whether a later sibling follows there. */
  continues: boolean[];
  /** How many of the listed sessions are beneath it. */
  descendants: number;
}

/** The sessions in reading order, each followed by its subtree. One whose parent is not listed is at the top. */
export function toBranches(sessions: SessionInfo[]): Branch[] {
  const top: SessionInfo[] = [];
  const children = new Map<string | null, SessionInfo[]>(sessions.map(({ id }) => [id, []]));
  for (const session of sessions) (children.get(session.parent_id) ?? top).push(session);

  function below(parent?: Branch): Branch[] {
    return ((parent && children.get(parent.id)) ?? top).flatMap((session, at, siblings) => {
      const branch: Branch = {
        ...session,
        label: session.name ?? session.end_user_id ?? "OAuth token",
        dataset_ids: session.dataset_ids ?? parent?.dataset_ids ?? null,
        parentLabel: parent?.label,
        continues: parent ? [...parent.continues, at < siblings.length - 1] : [],
        descendants: 0,
      };
      const subtree = below(branch);
      branch.descendants = subtree.length;
      return [branch, ...subtree];
    });
  }
  return below();
}
