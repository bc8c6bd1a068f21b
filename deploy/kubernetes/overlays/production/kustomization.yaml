# For your own Kafka and Postgres. Replace every name under .example, here and in the patches.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: cartwire

resources:
  - namespace.yaml
  - ../../base

images:
  - { name: cartwire, newName: registry.example/cartwire, newTag: 0.1.0 }

replicas:
  - { name: subscription-api, count: 2 }
  - { name: event-ingest, count: 2 }
  - { name: cart-abandonment-detector, count: 2 }
  - { name: dispatcher, count: 3 }
  - { name: retry-scheduler, count: 2 }

configMapGenerator:
  - name: cartwire-settings
    behavior: merge
    literals:
      - CARTWIRE_PUBLIC_URL=https://api.cartwire.example
      - CARTWIRE_STREAM_PARTITIONS=12
      - CARTWIRE_STREAM_REPLICATION=3
      - KAFKA_BROKERS=kafka-0.example:9093,kafka-1.example:9093,kafka-2.example:9093
      - KAFKA_TLS=true
      - KAFKA_SASL_MECHANISM=scram-sha-512

patches:
  - path: spread.patch.yaml
    target: { kind: Deployment }
  - path: ingress-http.patch.yaml
    target: { kind: Ingress, name: http }
  - path: ingress-grpc.patch.yaml
    target: { kind: Ingress, name: grpc }
