/** Each file of the library, with the classes that it declares, by package. A file loads when one is first needed. */
export const CATALOG: Readonly<Record<string, Readonly<Record<string, string>>>> = {
  aliases: {
    'org.mule.util':
      'ArrayUtils CollectionUtils ExceptionUtils FileUtils FilenameUtils IOUtils MapUtils NumberUtils ObjectUtils',
    'org.apache.commons.collections4': 'CollectionUtils MapUtils',
    'org.apache.commons.lang3.text': 'WordUtils',
    'org.apache.commons.lang3':
      'ArrayUtils BooleanUtils LocaleUtils ObjectUtils RandomStringUtils StringEscapeUtils',
    'org.apache.commons.lang3.exception': 'ExceptionUtils',
    'org.apache.commons.lang3.math': 'NumberUtils',
    'org.apache.commons.lang3.time': 'DateUtils DateFormatUtils',
  },
  atomics: { 'java.util.concurrent.atomic': 'AtomicInteger AtomicLong AtomicBoolean AtomicReference' },
  characters: {
    'java.lang': 'StringBuilder StringBuffer Character',
    'java.util': 'StringTokenizer StringJoiner',
    'java.nio.charset': 'Charset StandardCharsets',
    'java.text': 'Normalizer Normalizer$Form',
  },
  codecs: {
    'java.util': 'Base64',
    'javax.xml.bind': 'DatatypeConverter',
    'java.security': 'MessageDigest',
    'sun.misc': 'BASE64Encoder BASE64Decoder',
    'javax.crypto': 'Mac',
    'javax.crypto.spec': 'SecretKeySpec',
    'org.apache.commons.codec.binary': 'Base64 Hex',
    'org.apache.commons.codec.digest': 'DigestUtils',
    'org.mule.util': 'Base64',
  },
  'collection-tools': {
    'java.util': 'Arrays Collections Comparator Optional',
    'org.apache.commons.collections': 'CollectionUtils MapUtils',
    'org.apache.commons.lang': 'ArrayUtils',
  },
  'commons-lang': {
    'org.apache.commons.lang': 'StringEscapeUtils BooleanUtils ObjectUtils RandomStringUtils',
    'org.apache.commons.lang.exception': 'ExceptionUtils',
    'org.mule.config': 'ExceptionHelper',
    'org.apache.commons.lang.math': 'NumberUtils',
  },
  'date-utils': { 'org.apache.commons.lang.time': 'DateUtils DateFormatUtils', 'org.mule.util': 'DateUtils' },
  dates: {
    'java.util': 'Date Calendar GregorianCalendar TimeZone',
    'java.text': 'DateFormat SimpleDateFormat',
  },
  'decimal-formats': { 'java.text': 'NumberFormat DecimalFormat DecimalFormatSymbols' },
  decimals: { 'java.math': 'BigDecimal BigInteger RoundingMode MathContext' },
  dom: {
    'org.w3c.dom': 'Node Document Element Attr Text Comment ProcessingInstruction NodeList',
    'org.dom4j': 'Node Document Element Attribute Text Comment ProcessingInstruction DocumentHelper',
  },
  events: { 'org.mule': 'DefaultMuleEvent' },
  files: {
    'java.io': 'File FileInputStream FileReader',
    'java.nio.file': 'Path Paths Files',
    'org.apache.commons.io': 'FileUtils FilenameUtils',
  },
  'java-time': {
    'java.time':
      'Instant LocalDate LocalTime LocalDateTime ZonedDateTime OffsetDateTime Year YearMonth Duration Period DayOfWeek Month ZoneOffset ZoneId',
    'java.time.temporal': 'ChronoUnit ChronoField TemporalAdjuster TemporalAdjusters',
    'java.time.format': 'TextStyle DateTimeFormatter',
  },
  lists: {
    'java.util':
      'Collection List Queue Deque Enumeration Iterator ArrayList LinkedList ArrayDeque Vector Stack',
    'java.util.concurrent': 'CopyOnWriteArrayList ConcurrentLinkedQueue LinkedBlockingQueue',
  },
  locales: { 'java.util': 'Locale', 'org.apache.commons.lang': 'LocaleUtils' },
  maps: {
    'java.util':
      'Map Map$Entry AbstractMap$SimpleEntry HashMap LinkedHashMap Hashtable Properties SortedMap TreeMap Set HashSet LinkedHashSet SortedSet TreeSet',
    'java.util.concurrent': 'ConcurrentMap ConcurrentHashMap',
  },
  math: {
    'java.lang': 'Math StrictMath',
    'java.util': 'Random',
    'java.security': 'SecureRandom',
    'java.util.concurrent': 'ThreadLocalRandom',
  },
  messages: {
    'org.mule.api': 'MuleMessage',
    'org.mule': 'DefaultMuleMessage',
    'org.mule.api.transformer': 'DataType',
    'org.mule.api.transport': 'PropertyScope',
    'org.mule.transformer.types': 'DataTypeFactory',
    'org.mule.api.config': 'MuleProperties',
    'org.mule.transport': 'NullPayload',
    'javax.activation': 'DataSource DataHandler MimeType',
    'javax.mail.util': 'ByteArrayDataSource',
  },
  'mule-dates': {
    'org.mule.el.datetime': 'DateTime',
    'javax.xml.datatype': 'XMLGregorianCalendar DatatypeFactory',
  },
  network: { 'java.net': 'URLEncoder URLDecoder URI URL InetAddress' },
  numbers: { 'java.lang': 'Number Integer Long Short Byte Double Float Boolean' },
  objects: {
    'java.lang': 'Object Class Throwable Comparable Iterable',
    'java.io': 'Serializable',
    '': '[B',
    'java.util': 'Objects',
  },
  patterns: { 'java.util.regex': 'Pattern Matcher' },
  readers: {
    'java.io':
      'Reader BufferedReader StringReader InputStreamReader BufferedInputStream ByteArrayOutputStream StringWriter',
    'java.util.zip': 'GZIPInputStream',
    'org.apache.commons.io': 'IOUtils',
  },
  'sql-dates': { 'java.sql': 'Date Time Timestamp' },
  streams: { 'java.io': 'InputStream ByteArrayInputStream' },
  'string-utils': {
    'org.apache.commons.lang': 'StringUtils WordUtils',
    'org.apache.commons.lang3': 'StringUtils',
    'org.mule.util': 'StringUtils',
  },
  strings: { 'java.lang': 'CharSequence String' },
  system: {
    'java.lang': 'System Thread',
    'java.util.concurrent': 'TimeUnit',
    'org.slf4j': 'LoggerFactory',
    'org.apache.log4j': 'Logger',
    'org.apache.logging.log4j': 'LogManager',
    'org.apache.commons.logging': 'LogFactory',
  },
  'text-formats': { 'java.util': 'Formatter', 'java.text': 'MessageFormat' },
  uuids: { 'java.util': 'UUID', 'org.mule.util': 'UUID' },
};

const groups = new Map<string, string>();
for (const [group, packages] of Object.entries(CATALOG)) {
  for (const [prefix, names] of Object.entries(packages)) {
    for (const name of names.split(' ')) groups.set(prefix ? `${prefix}.${name}` : name, group);
  }
}

export function groupOf(className: string): string | undefined {
  return groups.get(className);
}
