apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization

resources:
  - subscription-api.yaml
  - event-ingest.yaml
  - cart-abandonment-detector.yaml
  - dispatcher.yaml
  - retry-scheduler.yaml
  - migrate.yaml
  - ingress.yaml
  - network-policies.yaml

labels:
  - pairs:
      app.kubernetes.io/name: cartwire
    includeSelectors: true

# Its name gets a hash, so a changed setting rolls the pods.
configMapGenerator:
  - name: cartwire-settings
    literals:
      - CARTWIRE_ALLOWED_NETWORKS=none

patches:
  - path: every-pod.patch.yaml
    target: { kind: Deployment|Job }
  - path: every-service.patch.yaml
    target: { kind: Deployment }
