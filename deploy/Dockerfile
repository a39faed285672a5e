# From the top of the repository: docker build -f deploy/Dockerfile -t almanac .
FROM debian:12-slim AS build
WORKDIR /source
COPY deploy/setup.sh deploy/packages.txt deploy/
RUN deploy/setup.sh build node
COPY . .
RUN deploy/build.sh -DALMANAC_PAGES=REQUIRED && cmake --build build --target package

FROM debian:12-slim
COPY --from=build /source/build/*.deb /tmp/
RUN apt-get update -qq && apt-get install -qq -y --no-install-recommends /tmp/*.deb && rm -r /tmp/*.deb /var/lib/apt/lists
USER nobody
CMD ["launcher", "--help"]
