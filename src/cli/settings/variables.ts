import { warn } from "../../terminal/messages.js";
import { readDotenv } from "./dotenv.js";
import { findFailedCredential } from "./failed-credential.js";

const NAMES = {
  url: "KEYWARD_API_URL",
  apiKey: "KEYWARD_API_KEY",
  token: "KEYWARD_TOKEN",
  profile: "KEYWARD_PROFILE",
  configDir: "KEYWARD_CONFIG_DIR",
} as const;

export interface Setting {
  value: string;
  /** Where it was set, as a message names it. */
  source: string;
}

type Settings = Partial<Record<keyof typeof NAMES, Setting>>;

export interface Variables extends Settings {
  /** Set if a credential's variable is empty or misspelt. It says which, and what to do. */
  failedCredential?: string;
}

function collect(lookUp: (name: string) => string | undefined, place = ""): Settings {
  return Object.fromEntries(
    Object.entries(NAMES).flatMap(([key, name]) => {
      const value = lookUp(name)?.trim();
      return value ? [[key, { value, source: name + place }]] : [];
    }),
  );
}

/** The environment, over the `.env` file if there is one. An empty variable sets nothing. */
export async function readVariables(dotenv: string | undefined): Promise<Variables> {
  const environment = collect((name) => process.env[name]);
  const failedCredential = findFailedCredential(Object.entries(process.env));
  if (dotenv === undefined) return { ...environment, failedCredential };

  const values = await readDotenv(dotenv, Object.values(NAMES));
  const file = collect((name) => values.get(name), ` in ${dotenv}`);
  // A key or a token in the environment overrides both the file's key and its token.
  const credential = environment.apiKey ?? environment.token;
  for (const key of Object.keys(file) as (keyof Settings)[]) {
    const winner = key === "apiKey" || key === "token" ? credential : environment[key];
    if (!winner) continue;
    if (winner.value !== file[key]?.value)
      warn(`${winner.source} in the environment overrides ${file[key]?.source}.`);
    delete file[key];
  }
  return {
    ...file,
    ...environment,
    failedCredential: findFailedCredential(values, dotenv) ?? failedCredential,
  };
}
