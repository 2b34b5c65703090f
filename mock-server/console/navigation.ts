import type { ComponentType } from "preact";
import type { Me } from "../../src/index.js";
import { Account } from "./screens/account.js";
import { Audit } from "./screens/audit/audit.js";
import { Datasets } from "./screens/datasets.js";
import { Keys } from "./screens/keys/keys.js";
import { Members } from "./screens/members/members.js";
import { MockPanel } from "./screens/mock/mock-panel.js";
import { Robots } from "./screens/robots/robots.js";
import { Settings } from "./screens/settings.js";
import { Usage } from "./screens/usage/usage.js";
import { isAdmin } from "./state/access.js";
import type { IconName } from "./ui/icon.js";

export interface Screen {
  /** Its address after `#/`, and its icon. */
  name: IconName;
  label: string;
  view: ComponentType;
  /** Who sees the screen. Default: every role. This only hides it: the server enforces access. */
  allows?(me: Me): boolean;
}

const SCREENS: Screen[] = [
  { name: "keys", label: "API keys", view: Keys },
  { name: "robots", label: "Robots", view: Robots, allows: isAdmin },
  { name: "members", label: "Members", view: Members, allows: isAdmin },
  { name: "datasets", label: "Datasets", view: Datasets },
  { name: "usage", label: "Usage", view: Usage },
  { name: "audit", label: "Audit log", view: Audit, allows: isAdmin },
  { name: "settings", label: "Settings", view: Settings, allows: isAdmin },
  { name: "account", label: "Account", view: Account },
];

export function screensOf(isMock: boolean): Screen[] {
  return isMock ? [...SCREENS, { name: "mock", label: "Mock", view: MockPanel }] : SCREENS;
}
