import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import type { Page, PageQuery } from "../../../src/index.js";
import { useLoad } from "../state/load.js";
import { Button } from "./button.js";
import { Loaded } from "./states.js";

const PAGE_SIZE = 25;

interface TableProps<Row> {
  label: string;
  /** Each column's heading, and what it shows of a row. */
  columns: Record<string, (row: Row) => ComponentChildren>;
  actions?(row: Row): ComponentChildren;
  idOf(row: Row): string;
  empty?: ComponentChildren;
}

function Table<Row>({ label, columns, actions, idOf, empty, rows }: TableProps<Row> & { rows: Row[] }) {
  if (rows.length === 0) return <>{empty}</>;
  return (
    <table aria-label={label}>
      <thead>
        <tr>
          {Object.keys(columns).map((heading) => (
            <th key={heading} scope="col">
              {heading}
            </th>
          ))}
          {actions && (
            <th scope="col">
              <span class="unseen">Actions</span>
            </th>
          )}
        </tr>
      </thead>
      <tbody>
        {rows.map((row) => (
          <tr key={idOf(row)}>
            {Object.entries(columns).map(([heading, show]) => (
              <td key={heading} data-label={heading}>
                {show(row)}
              </td>
            ))}
            {actions && <td class="actions">{actions(row)}</td>}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

interface PagerProps {
  label: string;
  /** Counts from 0. */
  page: number;
  hasNext: boolean;
  onPageChange(step: 1 | -1): void;
}

function Pager({ label, page, hasNext, onPageChange }: PagerProps) {
  if (page === 0 && !hasNext) return null;
  // Not `disabled`, which would drop the keyboard's focus at the last page.
  return (
    <nav class="pager" aria-label={`Pages of ${label}`}>
      <span aria-live="polite">Page {page + 1}</span>
      <Button aria-disabled={page === 0} onClick={() => page > 0 && onPageChange(-1)}>
        Previous
      </Button>
      <Button aria-disabled={!hasNext} onClick={() => hasNext && onPageChange(1)}>
        Next
      </Button>
    </nav>
  );
}

/** A table that asks the server for each page. Give it a new `key` to start again from the first. */
export function PagedTable<Row>({
  load,
  ...table
}: TableProps<Row> & { load(query: PageQuery): Promise<Page<Row>> }) {
  const [cursors, setCursors] = useState<string[]>([]);
  const cursor = cursors.at(-1);
  const result = useLoad(async () => {
    let page = await load({ limit: PAGE_SIZE, cursor });
    // The server limits how many rows it scans for a page, so an empty page may not be the last.
    while (page.data.length === 0 && page.next_cursor)
      page = await load({ limit: PAGE_SIZE, cursor: page.next_cursor });
    // The last page has become empty, so go back one.
    if (page.data.length === 0 && !page.next_cursor && cursor) setCursors(cursors.slice(0, -1));
    return { ...page, before: cursors };
  }, cursors);
  return (
    <div class="card" aria-busy={result.isLoading}>
      <Loaded from={result}>
        {({ data, next_cursor, before }) => (
          <>
            <Table {...table} rows={data} />
            <Pager
              label={table.label}
              page={before.length}
              hasNext={next_cursor !== null}
              onPageChange={(step) =>
                setCursors(step > 0 && next_cursor ? [...before, next_cursor] : before.slice(0, -1))
              }
            />
          </>
        )}
      </Loaded>
    </div>
  );
}

/** A table that pages through rows that are already loaded. */
export function LocalTable<Row>({ rows, ...table }: TableProps<Row> & { rows: Row[] }) {
  const [requestedPage, setRequestedPage] = useState(0);
  const lastPage = Math.max(0, Math.ceil(rows.length / PAGE_SIZE) - 1);
  const page = Math.min(requestedPage, lastPage);
  return (
    <div class="card">
      <Table {...table} rows={rows.slice(page * PAGE_SIZE, (page + 1) * PAGE_SIZE)} />
      <Pager
        label={table.label}
        page={page}
        hasNext={page < lastPage}
        onPageChange={(step) => setRequestedPage(page + step)}
      />
    </div>
  );
}
