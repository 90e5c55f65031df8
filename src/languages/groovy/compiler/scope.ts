import type { Location } from '../../../base/location.js';
import type { LanguageEnvironment } from '../../context.js';
import type { Code } from '../runtime/frame.js';
import type { ScriptClass } from '../runtime/script-class.js';
import type { DeclaredType } from '../runtime/types.js';
import { syntaxError } from '../syntax/faults.js';
import type { Expression, Statement, Variable } from '../syntax/tree.js';
import type { ClassNames } from './class-names.js';

/** What all the code of one script shares while it is compiled. */
export interface Unit {
  readonly environment: LanguageEnvironment;
  readonly warn: LanguageEnvironment['warn'];
  readonly classes: ClassNames;
  readonly locate: (offset: number) => Location;
  readonly expression: (node: Expression, scope: Scope) => Code;
  readonly statement: (node: Statement, scope: Scope) => Code;
}

export interface Local {
  readonly slot: number;
  readonly type: DeclaredType | undefined;
}

interface Place {
  /** The class whose member this is, and the names of its fields. */
  readonly owner?: { readonly type: ScriptClass; readonly fields: ReadonlySet<string> };
  readonly isInClosure?: boolean;
  /** The jumps that have somewhere to go: `break`, `continue`, and the labels of loops. */
  readonly jumps?: readonly string[];
}

/** The variables that one block can see. */
export class Scope {
  readonly #locals = new Map<string, Local>();
  #nextSlot: number;

  constructor(
    readonly unit: Unit,
    readonly place: Place = {},
    private readonly outer?: Scope,
  ) {
    this.#nextSlot = outer ? outer.#nextSlot : 0;
  }

  inner(changes: Place = {}): Scope {
    return new Scope(this.unit, { ...this.place, ...changes }, this);
  }

  allowing(...jumps: string[]): Scope {
    return this.inner({ jumps: [...(this.place.jumps ?? []), ...jumps] });
  }

  find(name: string): Local | undefined {
    return this.#locals.get(name) ?? this.outer?.find(name);
  }

  declare({ name, type, offset }: Variable): Local {
    if (this.#locals.has(name)) throw syntaxError(`The variable ${name} is declared twice`, offset);
    const local = { slot: this.#nextSlot++, type: type && this.unit.classes.declared(type) };
    this.#locals.set(name, local);
    return local;
  }

  expression(node: Expression): Code {
    return this.unit.expression(node, this);
  }

  statement(node: Statement): Code {
    return this.unit.statement(node, this);
  }
}
