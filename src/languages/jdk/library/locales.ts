import { type ClassDeclaration, javaClass } from '../java-class.js';
import { DEFAULT_LOCALE, Locale, toLocale } from '../locale.js';
import { toStr } from '../parameters.js';

const CONSTANTS = {
  US: 'en_US',
  UK: 'en_GB',
  CANADA: 'en_CA',
  CANADA_FRENCH: 'fr_CA',
  ENGLISH: 'en',
  FRANCE: 'fr_FR',
  FRENCH: 'fr',
  GERMANY: 'de_DE',
  GERMAN: 'de',
  ITALY: 'it_IT',
  ITALIAN: 'it',
  JAPAN: 'ja_JP',
  JAPANESE: 'ja',
  KOREA: 'ko_KR',
  KOREAN: 'ko',
  CHINA: 'zh_CN',
  CHINESE: 'zh',
};

const displayName = (type: 'language' | 'region', code: string, locale: unknown): string | undefined =>
  code && new Intl.DisplayNames(toLocale(locale).tag, { type }).of(code);

export const classes: ClassDeclaration[] = [
  javaClass<Locale>({
    name: 'java.util.Locale',
    construct: (language, country = '') =>
      new Locale(toStr(language).toLowerCase(), toStr(country).toUpperCase()),
    convert: toLocale,
    constants: {
      ROOT: new Locale(''),
      ...Object.fromEntries(Object.entries(CONSTANTS).map(([name, id]) => [name, toLocale(id)])),
    },
    statics: { getDefault: () => DEFAULT_LOCALE, forLanguageTag: toLocale },
    methods: {
      getLanguage: (locale) => locale.language,
      getCountry: (locale) => locale.country,
      toLanguageTag: (locale) => locale.tag,
      getDisplayLanguage: (locale, shownIn) => displayName('language', locale.language, shownIn),
      getDisplayCountry: (locale, shownIn) => displayName('region', locale.country, shownIn),
      getDisplayName: (locale, shownIn) => displayName('language', locale.tag, shownIn),
    },
  }),
  { name: 'org.apache.commons.lang.LocaleUtils', statics: { toLocale } },
];
