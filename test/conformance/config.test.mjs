// Properties, configuration files, global elements and refusals. The expected values were observed on Mule 3.9.
import assert from 'node:assert/strict';
import { mule3, refused, scenario } from './harness.mjs';

/** A flow named "api" that reads the request body as text and runs `steps`. */
const api = (app, steps) => `
  <flow name="api">
    <http:inbound-endpoint host="127.0.0.1" port="${app.port}" exchange-pattern="request-response"/>
    <object-to-string-transformer/>${steps}
  </flow>`;

const answer = async (app, body = 'in') => (await app.http('/', { body })).body;

scenario(
  'mule-app.properties fills placeholders without being named in the configuration',
  (app) => ({
    'mule-app.properties': `listen.port=${app.port}\nshop=Corner Store\n`,
    'mule-config.xml': mule3(`
    <flow name="api">
      <http:inbound-endpoint host="127.0.0.1" port="\${listen.port}" exchange-pattern="request-response"/>
      <set-payload value="Welcome to \${shop}"/>
    </flow>`),
  }),
  async (app) => {
    assert.equal(await answer(app), 'Welcome to Corner Store');
  },
);

scenario(
  'context:property-placeholder reads a file from the classes folder',
  (app) => ({
    'classes/shop.properties': 'currency=NOK\n',
    'mule-config.xml': mule3(`<context:property-placeholder location="shop.properties"/>
    ${api(app, '<set-payload value="#[payload] ${currency}"/>')}`),
  }),
  async (app) => {
    assert.equal(await answer(app, '25'), '25 NOK');
  },
);

scenario(
  'of several property files in one location, the later one wins',
  (app) => ({
    'classes/base.properties': 'size=small\ncolour=red\n',
    'classes/conf/site.properties': 'colour=green\n',
    'mule-config.xml':
      mule3(`<context:property-placeholder location="classpath:base.properties,classpath:conf/site.properties"/>
    ${api(app, '<set-payload value="${size} ${colour}"/>')}`),
  }),
  async (app) => {
    assert.equal(await answer(app), 'small green');
  },
);

scenario(
  'the location of a property file can hold a placeholder with a default',
  (app) => ({
    'classes/qa.properties': 'banner=testing\n',
    'classes/live.properties': 'banner=trading\n',
    'mule-config.xml': mule3(`<context:property-placeholder location="\${shop.stage:qa}.properties"/>
    ${api(app, '<set-payload value="${banner}"/>')}`),
  }),
  async (app) => {
    assert.equal(await answer(app), 'testing');
  },
);

scenario(
  'global-property defines a placeholder for the whole file, wherever it stands',
  (app) =>
    mule3(`
  ${api(app, '<set-payload value="1 Quay, ${town}"/>')}
  <global-property name="town" value="Bergen"/>`),
  async (app) => {
    assert.equal(await answer(app), '1 Quay, Bergen');
  },
);

scenario(
  'mule-app.properties wins over a property file',
  (app) => ({
    'mule-app.properties': 'colour=app\n',
    'classes/shop.properties': 'colour=file\nsize=file\n',
    'mule-config.xml': mule3(`<context:property-placeholder location="shop.properties"/>
    ${api(app, '<set-payload value="${colour} ${size}"/>')}`),
  }),
  async (app) => {
    assert.equal(await answer(app), 'app file');
  },
);

scenario(
  'global-property wins over a property file',
  (app) => ({
    'classes/shop.properties': 'colour=file\nsize=file\n',
    'mule-config.xml':
      mule3(`<global-property name="size" value="global"/><context:property-placeholder location="shop.properties"/>
    ${api(app, '<set-payload value="${colour} ${size}"/>')}`),
  }),
  async (app) => {
    assert.equal(await answer(app), 'file global');
  },
);

scenario(
  'with context:property-placeholder, a placeholder falls back to the default after its colon',
  (app) => ({
    'classes/shop.properties': 'given=set\n',
    'mule-config.xml': mule3(`<context:property-placeholder location="shop.properties"/>
    ${api(app, '<set-payload value="${given:unused} ${absent:fallback} [${blank:}] ${opens:09:30}"/>')}`),
  }),
  async (app) => {
    assert.equal(await answer(app), 'set fallback [] 09:30');
  },
);

scenario(
  'property files follow the Java syntax for comments, separators and continued lines',
  (app) => ({
    'classes/shop.properties': [
      '# a comment',
      '! another comment',
      '',
      '  spaced  =  one',
      'colon: two',
      'bare three',
      'long=fo\\',
      '    ur',
      'equation=a=b#c',
    ].join('\r\n'),
    'mule-config.xml': mule3(`<context:property-placeholder location="shop.properties"/>
    ${api(app, '<set-payload value="${spaced}|${colon}|${bare}|${long}|${equation}"/>')}`),
  }),
  async (app) => {
    assert.equal(await answer(app), 'one|two|three|four|a=b#c');
  },
);

scenario(
  'property files are ISO-8859-1 with unicode and backslash escapes',
  (app) => ({
    'classes/shop.properties': Buffer.from('price=5 \\u20ac\ndish=crêpe\nfolder=C:\\\\data\n', 'latin1'),
    'mule-config.xml': mule3(`<context:property-placeholder location="shop.properties"/>
    ${api(app, '<set-payload value="${price} ${dish} ${folder}"/>')}`),
  }),
  async (app) => {
    assert.equal(await answer(app), '5 € crêpe C:\\data');
  },
);

scenario(
  'file-encoding lets a property file be UTF-8',
  (app) => ({
    'classes/shop.properties': 'town=Tromsø\nsign=\\u00a7 4\n',
    'mule-config.xml': mule3(`<context:property-placeholder location="shop.properties" file-encoding="UTF-8"/>
    ${api(app, '<set-payload value="${town} ${sign}"/>')}`),
  }),
  async (app) => {
    assert.equal(await answer(app), 'Tromsø § 4');
  },
);

scenario(
  'placeholders are replaced before expressions are read, and never in message data',
  (app) => ({
    'mule-app.properties': 'limit=5\nshout=#[payload.toUpperCase()]\n',
    'mule-config.xml': mule3(
      api(app, `<set-payload value="#[\${limit} + 1] #['\${limit}' + 1] \${shout} #[payload]"/>`),
    ),
  }),
  async (app) => {
    assert.equal(await answer(app, '${limit}'), '6 51 ${LIMIT} ${limit}');
  },
);

scenario(
  'app.name and app.home are always defined',
  (app) => mule3(api(app, '<set-payload value="${app.name} #[app.name] ${app.home}"/>')),
  async (app) => {
    assert.match(await answer(app), new RegExp(`^${app.name} ${app.name} .*/apps/${app.name}/?$`));
  },
);

scenario(
  'config.resources loads several files that share their flows and properties, and no others',
  (app) => ({
    'mule-deploy.properties': 'config.resources=front.xml,parts/back.xml\n',
    'front.xml': mule3(
      `<global-property name="from.front" value="F"/>${api(app, '<set-payload value="${from.back}"/><flow-ref name="back"/>')}`,
    ),
    'parts/back.xml': mule3(
      '<global-property name="from.back" value="B"/><sub-flow name="back"><set-payload value="#[payload]${from.front}"/></sub-flow>',
    ),
    'unlisted.xml': mule3('<flow name="broken"><flow-ref name="nowhere"/></flow>'),
  }),
  async (app) => {
    assert.equal(await answer(app), 'BF');
  },
);

scenario(
  'spring:import brings in the flows of a file on the classpath',
  (app) => ({
    'classes/common.xml': mule3(
      '<sub-flow name="stamp"><set-payload value="#[payload] stamped"/></sub-flow>',
    ),
    'mule-config.xml': mule3(`<spring:beans><spring:import resource="classpath:common.xml"/></spring:beans>
    ${api(app, '<flow-ref name="stamp"/>')}`),
  }),
  async (app) => {
    assert.equal(await answer(app), 'in stamped');
  },
);

scenario(
  'a global endpoint gives its address and exchange pattern to both sides that refer to it',
  (app) =>
    mule3(`
  <http:endpoint name="front" host="127.0.0.1" port="${app.port}" exchange-pattern="request-response"/>
  <vm:endpoint name="pricing" path="prices" exchange-pattern="request-response"/>
  <flow name="api"><inbound-endpoint ref="front"/><object-to-string-transformer/><outbound-endpoint ref="pricing"/></flow>
  <flow name="prices"><vm:inbound-endpoint ref="pricing"/><set-payload value="#[payload] costs 3"/></flow>`),
  async (app) => {
    assert.equal(await answer(app, 'tea'), 'tea costs 3');
  },
);

scenario(
  'global transformers are used by ref, and in order by transformer-refs and responseTransformer-refs',
  (app) =>
    mule3(`
  <object-to-string-transformer name="text"/>
  <append-string-transformer name="a" message="-a"/>
  <append-string-transformer name="b" message="-b"/>
  <append-string-transformer name="c" message="-c"/>
  <flow name="api">
    <http:inbound-endpoint host="127.0.0.1" port="${app.port}" exchange-pattern="request-response"
                           transformer-refs="text b a" responseTransformer-refs="a b"/>
    <transformer ref="c"/>
  </flow>`),
  async (app) => {
    assert.equal(await answer(app), 'in-b-a-c-a-b');
  },
);

scenario(
  'util:map and util:list beans are found in app.registry',
  (app) =>
    mule3(`
  <spring:beans>
    <util:map id="capitals"><spring:entry key="no" value="Oslo"/><spring:entry key="se" value="Stockholm"/></util:map>
    <util:list id="sizes"><spring:value>S</spring:value><spring:value>M</spring:value></util:list>
  </spring:beans>
  ${api(app, `<set-payload value="#[app.registry.capitals[payload]] #[app.registry['sizes']] #[app.registry.absent]"/>`)}`),
  async (app) => {
    assert.equal(await answer(app, 'se'), 'Stockholm [S, M] null');
  },
);

scenario(
  'a spring bean is one object shared by all messages',
  (app) =>
    mule3(`
  <spring:bean id="tickets" class="java.util.concurrent.atomic.AtomicInteger"><spring:constructor-arg value="100"/></spring:bean>
  ${api(app, '<set-payload value="ticket #[app.registry.tickets.incrementAndGet()]"/>')}`),
  async (app) => {
    assert.equal(await answer(app), 'ticket 101');
    assert.equal(await answer(app), 'ticket 102');
  },
);

scenario(
  'descriptions, comments and doc attributes change nothing',
  (app) =>
    mule3(`
  <description>A small shop</description>
  <!-- <flow name="api"><flow-ref name="\${nowhere}"/></flow> -->
  <flow name="api" doc:name="Shop front">
    <description>Answers politely</description>
    <http:inbound-endpoint host="127.0.0.1" port="${app.port}" exchange-pattern="request-response" doc:name="HTTP"/>
    <set-payload value="fish &amp; chips" doc:name="Reply" doc:description="The only dish"/>
  </flow>`),
  async (app) => {
    assert.equal(await answer(app), 'fish & chips');
  },
);

refused(
  'an unknown element is refused by name',
  (app) => mule3(api(app, '<polish-payload/>')),
  /polish-payload/,
);

refused(
  'a missing required attribute is refused by name',
  (app) => mule3(api(app, '<set-variable value="1"/>')),
  /variableName/,
);

refused(
  'a flow-ref to a flow that does not exist is refused by name',
  (app) => mule3(api(app, '<flow-ref name="shipTheOrder"/>')),
  /shipTheOrder/,
);

refused(
  'two flows of one name are refused by name',
  (app) =>
    mule3(`${api(app, '<logger/>')}
  <flow name="twinFlow"><logger/></flow><flow name="twinFlow"><logger/></flow>`),
  /twinFlow/,
);

refused(
  'with context:property-placeholder, a placeholder that has no value is refused by name',
  (app) => ({
    'classes/shop.properties': 'other=1\n',
    'mule-config.xml': mule3(
      `<context:property-placeholder location="shop.properties"/>${api(app, '<set-payload value="${vat.rate}"/>')}`,
    ),
  }),
  /vat\.rate/,
);

scenario(
  'without context:property-placeholder, a placeholder that has no value stays as it is written',
  (app) => mule3(api(app, '<set-payload value="Dear ${customer.name}"/>')),
  async (app) => {
    assert.equal(await answer(app), 'Dear ${customer.name}');
  },
);

refused(
  'a file listed in config.resources that does not exist is refused by name',
  (app) => ({
    'mule-deploy.properties': 'config.resources=front.xml,forgotten.xml\n',
    'front.xml': mule3(api(app, '<logger/>')),
  }),
  /forgotten\.xml/,
);
