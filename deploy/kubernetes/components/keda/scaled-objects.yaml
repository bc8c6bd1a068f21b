# The lag threshold is a few seconds of one replica's work. Offsets never wait for a receiver, so
# lag means a lack of processor time, which more replicas do cure.
apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata:
  name: event-ingest
spec:
  scaleTargetRef: { name: event-ingest }
  triggers:
    - type: kafka
      name: ingest
      authenticationRef: { name: cartwire-kafka }
      metadata:
        bootstrapServersFromEnv: KAFKA_BROKERS
        consumerGroup: cartwire.ingest
        topic: commerce.events
        lagThreshold: '10000'
        offsetResetPolicy: earliest
        tls: enable
        sasl: scram_sha512
    # Publishing over HTTP causes no lag.
    - type: cpu
      metricType: Utilization
      metadata: { value: '120' }
---
apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata:
  name: dispatcher
spec:
  scaleTargetRef: { name: dispatcher }
  triggers:
    - type: kafka
      name: router
      authenticationRef: { name: cartwire-kafka }
      metadata:
        bootstrapServersFromEnv: KAFKA_BROKERS
        consumerGroup: cartwire.router
        topic: cartwire.events
        lagThreshold: '10000'
        offsetResetPolicy: earliest
        tls: enable
        sasl: scram_sha512
    - type: kafka
      name: sender
      authenticationRef: { name: cartwire-kafka }
      metadata:
        bootstrapServersFromEnv: KAFKA_BROKERS
        consumerGroup: cartwire.sender
        topic: cartwire.deliveries
        lagThreshold: '10000'
        offsetResetPolicy: earliest
        tls: enable
        sasl: scram_sha512
---
apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata:
  name: retry-scheduler
spec:
  scaleTargetRef: { name: retry-scheduler }
  triggers:
    - type: kafka
      name: scheduler
      authenticationRef: { name: cartwire-kafka }
      metadata:
        bootstrapServersFromEnv: KAFKA_BROKERS
        consumerGroup: cartwire.scheduler
        topic: cartwire.attempts
        lagThreshold: '10000'
        offsetResetPolicy: earliest
        tls: enable
        sasl: scram_sha512
---
apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata:
  name: subscription-api
spec:
  scaleTargetRef: { name: subscription-api }
  triggers:
    - type: kafka
      name: delivery-log
      authenticationRef: { name: cartwire-kafka }
      metadata:
        bootstrapServersFromEnv: KAFKA_BROKERS
        consumerGroup: cartwire.delivery-log
        topic: cartwire.attempts
        lagThreshold: '10000'
        offsetResetPolicy: earliest
        tls: enable
        sasl: scram_sha512
---
apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata:
  name: cart-abandonment-detector
spec:
  scaleTargetRef: { name: cart-abandonment-detector }
  triggers:
    - type: kafka
      name: cart-detector
      authenticationRef: { name: cartwire-kafka }
      metadata:
        bootstrapServersFromEnv: KAFKA_BROKERS
        consumerGroup: cartwire.cart-detector
        topic: cartwire.events
        lagThreshold: '10000'
        offsetResetPolicy: earliest
        tls: enable
        sasl: scram_sha512
