/** Each file of the library, with the classes that it declares, by package. A file loads when one is first needed. */
export const CATALOG: Readonly<Record<string, Readonly<Record<string, string>>>> = {
  objects: {
    'java.lang': 'Object Class Throwable Comparable Iterable',
    'java.io': 'Serializable',
    'java.util': 'Objects',
    '': '[B',
  },
  strings: { 'java.lang': 'String CharSequence' },
  numbers: { 'java.lang': 'Number Integer Long Short Byte Double Float Boolean' },
  lists: {
    'java.util':
      'Collection List ArrayList LinkedList Vector Stack Queue Deque ArrayDeque Iterator Enumeration',
    'java.util.concurrent': 'CopyOnWriteArrayList ConcurrentLinkedQueue LinkedBlockingQueue',
  },
  maps: {
    'java.util':
      'Map Map$Entry AbstractMap$SimpleEntry HashMap LinkedHashMap Hashtable Properties SortedMap TreeMap Set HashSet LinkedHashSet SortedSet TreeSet',
    'java.util.concurrent': 'ConcurrentMap ConcurrentHashMap',
  },
  streams: { 'java.io': 'InputStream ByteArrayInputStream' },
  messages: {
    'org.mule': 'DefaultMuleMessage',
    'org.mule.api': 'MuleMessage',
    'org.mule.api.transformer': 'DataType',
    'org.mule.api.transport': 'PropertyScope',
    'org.mule.transformer.types': 'DataTypeFactory',
    'org.mule.transport': 'NullPayload',
    'javax.activation': 'DataHandler DataSource MimeType',
    'javax.mail.util': 'ByteArrayDataSource',
  },
  atomics: { 'java.util.concurrent.atomic': 'AtomicInteger AtomicLong AtomicBoolean AtomicReference' },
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
