import type { SessionInfo } from "../../../../../src/index.js";

/** A session, with its place in the tree. */
export interface SessionNode extends SessionInfo {
  label: string;
  parentLabel?: string;
  /**
   * For each ancestor below the root, and then itself: whether it has a later sibling. Used to draw the
   * lines.
   */
  hasNextSibling: boolean[];
  /** How many of the listed sessions are beneath it. */
  descendants: number;
}

/** The sessions in depth-first order. A session whose parent is not in the list becomes a root. */
export function flattenTree(sessions: SessionInfo[]): SessionNode[] {
  const roots: SessionInfo[] = [];
  const children = new Map<string | null, SessionInfo[]>(sessions.map(({ id }) => [id, []]));
  for (const session of sessions) (children.get(session.parent_id) ?? roots).push(session);

  function nodesUnder(parent?: SessionNode): SessionNode[] {
    return ((parent && children.get(parent.id)) ?? roots).flatMap((session, at, siblings) => {
      const node: SessionNode = {
        ...session,
        label: session.name ?? session.end_user_id ?? "OAuth token",
        dataset_ids: session.dataset_ids ?? parent?.dataset_ids ?? null,
        parentLabel: parent?.label,
        hasNextSibling: parent ? [...parent.hasNextSibling, at < siblings.length - 1] : [],
        descendants: 0,
      };
      const subtree = nodesUnder(node);
      node.descendants = subtree.length;
      return [node, ...subtree];
    });
  }
  return nodesUnder();
}
