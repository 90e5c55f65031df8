import type { ClassDeclaration } from '../java-class.js';

/** Classes that have the static members of another: Mule's subclasses, and the later versions of Apache Commons. */
const ORIGINALS: Readonly<Record<string, string>> = {
  'org.mule.util.ArrayUtils': 'lang.ArrayUtils',
  'org.mule.util.CollectionUtils': 'collections.CollectionUtils',
  'org.mule.util.ExceptionUtils': 'lang.exception.ExceptionUtils',
  'org.mule.util.FileUtils': 'io.FileUtils',
  'org.mule.util.FilenameUtils': 'io.FilenameUtils',
  'org.mule.util.IOUtils': 'io.IOUtils',
  'org.mule.util.MapUtils': 'collections.MapUtils',
  'org.mule.util.NumberUtils': 'lang.math.NumberUtils',
  'org.mule.util.ObjectUtils': 'lang.ObjectUtils',
  'org.apache.commons.collections4.CollectionUtils': 'collections.CollectionUtils',
  'org.apache.commons.collections4.MapUtils': 'collections.MapUtils',
  'org.apache.commons.lang3.text.WordUtils': 'lang.WordUtils',
  ...Object.fromEntries(
    'ArrayUtils BooleanUtils LocaleUtils ObjectUtils RandomStringUtils StringEscapeUtils exception.ExceptionUtils math.NumberUtils time.DateUtils time.DateFormatUtils'
      .split(' ')
      .map((name) => [`org.apache.commons.lang3.${name}`, `lang.${name}`]),
  ),
};

export const classes: ClassDeclaration[] = Object.entries(ORIGINALS).map(([name, original]) => ({
  name,
  supertypes: [`org.apache.commons.${original}`],
}));
