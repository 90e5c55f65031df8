# Untested with a Docker engine: its steps have only been run by hand.
FROM node:20-bookworm-slim AS build
WORKDIR /opt/hinny
COPY package.json package-lock.json tsconfig.json ./
RUN npm ci --ignore-scripts
COPY bin bin
COPY src src
RUN node bin/build.js && npm prune --omit=dev --ignore-scripts

FROM node:20-bookworm-slim
COPY --from=build /opt/hinny/package.json /opt/hinny/
COPY --from=build /opt/hinny/node_modules /opt/hinny/node_modules
COPY --from=build /opt/hinny/dist /opt/hinny/dist
COPY bin/esb.js /opt/hinny/bin/
COPY schemas /opt/hinny/schemas
ENV ESB_HOME=/var/lib/hinny
RUN ln -s /opt/hinny/bin/esb.js /usr/local/bin/esb && esb init "$ESB_HOME" && chown -R node:node "$ESB_HOME"
USER node
WORKDIR /var/lib/hinny
VOLUME /var/lib/hinny
EXPOSE 8081
ENTRYPOINT ["esb"]
CMD ["console"]
