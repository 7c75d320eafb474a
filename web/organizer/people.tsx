// Winners and waitlist, with names.
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { Trouble } from "../common/banner.js";
import { Field, onText, Select } from "../common/controls.js";
import { saveFile } from "../common/files.js";
import { useAnswer } from "../common/hooks.js";
import { Figures, PAGE_ROWS, Pager, Table } from "../common/table.js";
import type { DeskView } from "./desk-work.js";
import { office } from "./office.js";
import type { PeopleList, UnitRow } from "./people-work.js";

const LISTS = [
  ["winners", "Winners"],
  ["waitlist", "Waitlist"],
] as const;

const SHEETS = {
  winners: "Download winners",
  waitlist: "Download waitlist",
  removed: "Download those who are out",
  amendments: "Download the changes",
};

/** A button that saves one of the private sheets. */
export function SheetButton({
  sheet,
  label,
  isPrimary,
}: {
  sheet: string;
  label: string;
  isPrimary?: boolean;
}): JSX.Element {
  async function save(): Promise<void> {
    for (const [name, file] of await office.sheetFiles(sheet)) saveFile(name, file);
  }
  return (
    <button type="button" class={isPrimary ? "primary" : ""} onClick={save}>
      {label}
    </button>
  );
}

export function namesOf({ people }: UnitRow): string {
  return people.map(({ name, identity }) => name || identity).join(", ");
}

export function People({
  view,
  onChange,
}: {
  view: DeskView;
  onChange?: ((row: UnitRow) => void) | undefined;
}): JSX.Element {
  const [at, setAt] = useState({ which: "winners" as PeopleList, search: "", start: 0 });
  const { value, error } = useAnswer(
    async () => ({ ...at, ...(await office.people(at.which, at.search, at.start, PAGE_ROWS)) }),
    [at, view.amendments],
  );
  const { winners, tickets, waiting } = view.tally!;
  const [isWinners, hasPools] = [value?.which === "winners", view.record.rules.pools.length > 1];
  const cellsOf = (row: UnitRow) => [
    isWinners ? row.rank : row.place,
    row.people.map(({ name, identity }) => (
      <div>
        <bdi>{name}</bdi> <bdi class={name ? "small quiet address" : "address"}>{identity}</bdi>
      </div>
    )),
    isWinners ? row.tickets : row.size,
    ...(isWinners && hasPools ? [<bdi>{row.pool}</bdi>] : []),
    ...(onChange
      ? [
          <button
            type="button"
            class="slight"
            aria-label={`Change: ${namesOf(row)}`}
            onClick={() => onChange(row)}
          >
            Change
          </button>,
        ]
      : []),
  ];
  return (
    <section>
      <h2>Winners and waitlist</h2>
      <Figures
        pairs={[
          ["Winning entries", winners],
          ["People with places", tickets],
          ["Entries waiting", waiting],
        ]}
      />
      {!view.hasNames && (
        <p>
          Names are missing, because the draw's private folder was not among the files. Open the whole folder
          or zip file to see them.
        </p>
      )}
      <div class="actions">
        {Object.entries(SHEETS).map(
          ([sheet, label]) => view.sheets.includes(sheet) && <SheetButton sheet={sheet} label={label} />,
        )}
      </div>
      {onChange && <p>Somebody dropped out? Press Change beside their name, and see who moves up.</p>}
      <div class="fields">
        <Field label="Show">
          <Select
            value={at.which}
            options={LISTS}
            onPick={(which) => setAt({ ...at, which: which as PeopleList, start: 0 })}
          />
        </Field>
        <Field label="Search by name or email">
          <input type="search" onInput={onText((search) => setAt({ ...at, search, start: 0 }))} />
        </Field>
      </div>
      <Trouble error={error} />
      {value?.total === 0 && <p>Nobody in this list{value.search && " matches that"}.</p>}
      {value && value.total > 0 && (
        <Table
          label={isWinners ? "Winners" : "Waitlist"}
          headers={[
            isWinners ? "Drawn" : "Place",
            "Who",
            isWinners ? "Holds" : "Wants",
            ...(isWinners && hasPools ? ["Pool"] : []),
            ...(onChange ? ["Action"] : []),
          ]}
          rows={value.rows.map(cellsOf)}
        />
      )}
      <Pager start={at.start} total={value?.total ?? 0} onMove={(start) => setAt({ ...at, start })} />
    </section>
  );
}
