import type { SessionInfo } from "../../../index.js";

/** A session, and the lines that join it to its parent. */
export interface Branch extends SessionInfo {
  stem?: string;
}

/** Puts each session under its parent. One whose parent is not among them starts a tree of its own. */
export function asTree(sessions: SessionInfo[]): Branch[] {
  const children = new Map(sessions.map(({ id }) => [id, [] as SessionInfo[]]));
  const roots: SessionInfo[] = [];
  for (const session of sessions) (children.get(session.parent_id ?? "") ?? roots).push(session);

  function below({ id }: SessionInfo, margin: string): Branch[] {
    return (children.get(id) ?? []).flatMap((child, at, all) => {
      const [joint, rail] = at === all.length - 1 ? ["└─ ", "   "] : ["├─ ", "│  "];
      return [{ ...child, stem: margin + joint }, ...below(child, margin + rail)];
    });
  }
  return roots.flatMap((root) => [root, ...below(root, "")]);
}
