# One replica of everything, with its own Kafka and Postgres. Losing a volume loses events.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: cartwire-trial

resources:
  - namespace.yaml
  - ../../base
  - kafka.yaml
  - postgres.yaml
  - network-policy.yaml

images:
  - { name: cartwire, newTag: 0.1.0 }

configMapGenerator:
  - name: cartwire-settings
    behavior: merge
    literals:
      - KAFKA_BROKERS=kafka:9092
      - CARTWIRE_PUBLIC_URL=http://localhost:8080
