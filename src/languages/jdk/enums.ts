import { illegalArgument } from './errors.js';
import { arrayOf } from './iteration.js';
import { type ClassDeclaration, javaClass, type Methods } from './java-class.js';
import { toStr } from './parameters.js';

export class EnumConstant {
  constructor(
    readonly javaClassName: string,
    readonly name: string,
    readonly ordinal: number,
  ) {}

  compareTo(other: unknown): number {
    return this.ordinal - (other instanceof EnumConstant ? other.ordinal : Number.NaN);
  }

  toString(): string {
    return this.name;
  }
}

/** Declares an enum. A method reads an argument of it with `toStr`, so that its name will do too. */
export function enumClass(
  name: string,
  names: readonly string[],
  methods: Methods<EnumConstant> = {},
): ClassDeclaration {
  const values = names.map((constant, ordinal) => new EnumConstant(name, constant, ordinal));
  return javaClass<EnumConstant>({
    name,
    supertypes: ['java.lang.Comparable'],
    constants: Object.fromEntries(values.map((value) => [value.name, value])),
    statics: {
      values: () => arrayOf([...values], name),
      valueOf(given?: unknown) {
        const found = values.find((value) => value.name === toStr(given));
        if (!found) throw illegalArgument(`No enum constant ${name}.${toStr(given)}`);
        return found;
      },
    },
    methods: { name: (value) => value.name, ordinal: (value) => value.ordinal, ...methods },
  });
}
