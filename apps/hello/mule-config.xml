<?xml version="1.0" encoding="UTF-8"?>
<mule xmlns="http://www.mulesoft.org/schema/mule/core"
      xmlns:context="http://www.springframework.org/schema/context"
      xmlns:http="http://www.mulesoft.org/schema/mule/http">

  <context:property-placeholder location="hello.properties"/>

  <http:listener-config name="web" host="${http.host}" port="${http.port}"/>

  <flow name="greet">
    <http:listener config-ref="web" path="/hello" allowedMethods="GET"/>
    <set-payload value="#[message.inboundProperties.'http.query.params'.name or 'world']"/>
    <component class="com.example.Capitalise"/>
    <logger level="INFO" category="com.example" message="Greeting #[payload]"/>
    <set-payload value="Hello, #[payload]!" mimeType="text/plain"/>
  </flow>
</mule>
