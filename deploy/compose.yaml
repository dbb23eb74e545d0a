# OCR-D's processing server with our workers. See docs/workflows.md.
x-tfskew: &tfskew
  image: ocrd/tfskew
  build: ..
  restart: unless-stopped
  volumes:
    - ${DATA:?set DATA to the folder that holds the workspaces}:/data
    - .:/deploy:ro
  depends_on:
    queue:
      condition: service_healthy
    database:
      condition: service_started

services:
  queue:
    image: rabbitmq:3
    environment:
      RABBITMQ_DEFAULT_USER: ocrd
      RABBITMQ_DEFAULT_PASS: ocrd
    healthcheck:
      test: rabbitmq-diagnostics -q check_port_connectivity
      interval: 5s
      retries: 20
  database:
    image: mongo:7
  server:
    <<: *tfskew
    command: python /deploy/server.py /deploy/processing-server.yml 0.0.0.0 8000
    ports:
      - 127.0.0.1:8000:8000
  deskew:
    <<: *tfskew
    command: ocrd-tfskew-deskew worker --queue amqp://ocrd:ocrd@queue:5672 --database mongodb://database:27017
  segment-lines:
    <<: *tfskew
    command: ocrd-tfskew-segment-lines worker --queue amqp://ocrd:ocrd@queue:5672 --database mongodb://database:27017
    deploy:
      replicas: 2
  script-id:
    <<: *tfskew
    command: ocrd-tfskew-script-id worker --queue amqp://ocrd:ocrd@queue:5672 --database mongodb://database:27017
