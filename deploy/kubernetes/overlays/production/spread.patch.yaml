# Keeps the replicas of each service on different nodes and in different zones, where there are any.
- op: add
  path: /spec/template/spec/topologySpreadConstraints
  value:
    - topologyKey: kubernetes.io/hostname
      maxSkew: 1
      whenUnsatisfiable: ScheduleAnyway
      labelSelector:
        matchLabels: { app.kubernetes.io/name: cartwire }
      matchLabelKeys: [app.kubernetes.io/component]
    - topologyKey: topology.kubernetes.io/zone
      maxSkew: 1
      whenUnsatisfiable: ScheduleAnyway
      labelSelector:
        matchLabels: { app.kubernetes.io/name: cartwire }
      matchLabelKeys: [app.kubernetes.io/component]
