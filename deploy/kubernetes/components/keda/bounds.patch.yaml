apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata:
  name: every-service
spec:
  # Never 0: timers and HTTP need a replica even when nothing lags.
  minReplicaCount: 2
  # CARTWIRE_STREAM_PARTITIONS, beyond which a replica would get no partition.
  maxReplicaCount: 12
  advanced:
    horizontalPodAutoscalerConfig:
      behavior:
        # Each change rebalances a consumer group, so shrink slowly.
        scaleDown:
          stabilizationWindowSeconds: 600
          policies:
            - { type: Pods, value: 1, periodSeconds: 120 }
