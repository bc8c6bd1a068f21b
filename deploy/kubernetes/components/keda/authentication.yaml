apiVersion: keda.sh/v1alpha1
kind: TriggerAuthentication
metadata:
  name: cartwire-kafka
spec:
  secretTargetRef:
    - { parameter: username, name: cartwire-keys, key: KAFKA_SASL_USERNAME }
    - { parameter: password, name: cartwire-keys, key: KAFKA_SASL_PASSWORD }
