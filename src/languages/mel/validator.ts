import type { JavaNumber } from '../../base/numbers.js';
import { Body } from '../../payload/body.js';
import { toText } from '../../payload/conversions.js';
import { declareClass, enumClass, toBoolean, toInt, toNumber, toStr } from '../jdk/index.js';
import {
  checkEmail,
  checkEmpty,
  checkIp,
  checkNotEmpty,
  checkNumber,
  checkRegex,
  checkSize,
  checkTime,
  checkUrl,
  compileTimePattern,
  DEFAULT_LANGUAGE,
  NUMBER_TYPES,
  toNumberType,
} from '../validators/index.js';
import type { ObjectProvider } from './provided.js';

const PACKAGE = 'org.mule.extension.validation.internal';
const CLASS_NAME = `${PACKAGE}.el.ValidatorElContext`;

class Validator {
  readonly javaClassName = CLASS_NAME;

  constructor(private readonly charset: string) {}

  text(value: unknown): string | null {
    return value == null ? null : toText(value, this.charset);
  }

  content(value: unknown): unknown {
    return value instanceof Body ? this.text(value) : value;
  }
}

const bound = (value: unknown): JavaNumber | undefined => (value == null ? undefined : toNumber(value));

declareClass(enumClass(`${PACKAGE}.validator.NumberType`, NUMBER_TYPES));

declareClass<Validator>({
  name: CLASS_NAME,
  methods: {
    validateEmail: (self, value) => !checkEmail(self.text(value)),
    validateIp: (self, value) => !checkIp(self.text(value)),
    validateUrl: (self, value) => !checkUrl(self.text(value)),
    validateSize: (self, value, min, max) => !checkSize(self.content(value), toInt(min), toInt(max)),
    isEmpty: (self, value) => !checkEmpty(self.content(value)),
    notEmpty: (self, value) => !checkNotEmpty(self.content(value)),
    isNull: (_, value) => value == null,
    isNotNull: (_, value) => value != null,
    matchesRegex: (self, value, pattern, isCaseSensitive = true) =>
      !checkRegex(self.text(value), toStr(pattern), toBoolean(isCaseSensitive)),
    isTime: (self, value, pattern, locale = DEFAULT_LANGUAGE) =>
      !checkTime(self.text(value), compileTimePattern(toStr(pattern)), toStr(locale)),
    isNumber: (self, value, type, min, max, pattern, locale) =>
      !checkNumber(self.text(value), {
        type: toNumberType(toStr(type)),
        min: bound(min),
        max: bound(max),
        pattern: self.text(pattern) ?? undefined,
        locale: self.text(locale) ?? undefined,
      }),
  },
});

export const validator: ObjectProvider = () => (event) => new Validator(event.encoding);
