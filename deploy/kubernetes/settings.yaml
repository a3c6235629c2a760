# Kafka and MongoDB are the operator's own. The Secret `mustanad` is not kept here:
# docs/operations/deploy.md shows how to make it.
apiVersion: v1
kind: ConfigMap
metadata: {name: mustanad}
data:
  MUSTANAD_PUBLIC_URL: https://authorities.example.org
  # The pods' networks, so that the ingress and the console are believed about each reader's address and scheme.
  MUSTANAD_TRUSTED_PROXIES: 10.0.0.0/8,172.16.0.0/12,192.168.0.0/16
  MUSTANAD_INGEST_URL: http://ingest:8000
  MUSTANAD_AUTHORITY_URL: http://authority:8000
  MUSTANAD_SORTKEY_URL: http://sortkey:8000
  MUSTANAD_SEARCH_URL: http://search:8000
---
apiVersion: v1
kind: ConfigMap
metadata: {name: mustanad-services}
data:
  MUSTANAD_KAFKA_SERVERS: kafka.example.org:9093
  MUSTANAD_KAFKA_SECURITY: SASL_SSL
  MUSTANAD_KAFKA_SASL_MECHANISM: SCRAM-SHA-512
  MUSTANAD_KAFKA_REPLICATION: "3"
  MUSTANAD_OAI_DOMAIN: authorities.example.org
  # The console has counted each reader already.
  MUSTANAD_RATE_LIMIT: "0"
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata: {name: services-behind-the-console}
spec:
  podSelector:
    matchLabels: {app: mustanad}
    matchExpressions: [{key: component, operator: NotIn, values: [console]}]
  ingress:
    - from:
        - podSelector: {matchLabels: {app: mustanad, component: console}}
        - namespaceSelector: {matchLabels: {kubernetes.io/metadata.name: monitoring}}
      ports: [{port: http}]
