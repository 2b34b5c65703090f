import { Store, useStore } from "./store.js";

/** `#/screen/id?query`. A fragment never reaches the server, so an invitation's token stays out of its logs. */
interface Route {
  screen: string;
  id: string;
  query: URLSearchParams;
}

function readRoute(): Route {
  const [, screen = "", id = "", query] = /^#\/?([^/?]*)\/?([^?]*)\??(.*)/.exec(location.hash) ?? [];
  return { screen, id, query: new URLSearchParams(query) };
}

const route = new Store(readRoute());
addEventListener("hashchange", () => route.set(readRoute()));

export function useRoute(): Route {
  return useStore(route);
}

export function linkTo(path: string, query: Record<string, string> = {}): string {
  const search = String(new URLSearchParams(Object.entries(query).filter(([, value]) => value)));
  return `#/${path}${search && `?${search}`}`;
}

/** Changes the address, and leaves the old one out of the history. */
export function replaceRoute(path: string, query?: Record<string, string>): void {
  history.replaceState(null, "", linkTo(path, query));
  route.set(readRoute());
}
