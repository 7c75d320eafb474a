import { InputError } from "../../verifier/errors.js";
import { type Terms, termsReader, type Unit } from "../../verifier/terms.js";
import { type Application, encodeApplication, type Roster } from "../roster/roster.js";

/** Returns the units that a roster will make, under stand-in ids: all that its odds depend on. */
export function unitsOfRoster({ rules, applicants }: Pick<Roster, "rules" | "applicants">): Unit[] {
  const readTerms = termsReader(rules, (message) => new InputError("bad-roster", message));
  const known = new Map<Application, Terms>();
  const groups = new Map<string, { size: number; application: Application }>();
  const units: Unit[] = [];
  for (const { group, invalid, application } of applicants) {
    if (invalid !== "") continue;
    if (group === "") {
      if (!known.has(application)) known.set(application, readTerms(encodeApplication(application)));
      units.push(new StandIn(units.length, known.get(application)!));
    } else if (groups.has(group)) {
      groups.get(group)!.size++;
    } else {
      groups.set(group, { size: 1, application });
    }
  }
  for (const { size, application } of groups.values()) {
    units.push(new StandIn(units.length, readTerms(encodeApplication({ ...application, request: size }))));
  }
  return units;
}

/** Its id is spelled out only when asked for, since a long list's odds are computed without ids. */
class StandIn implements Unit {
  private readonly index: number;
  readonly terms: Terms;

  constructor(index: number, terms: Terms) {
    this.index = index;
    this.terms = terms;
  }

  get id(): string {
    return this.index.toString(16).padStart(40, "0");
  }
}
