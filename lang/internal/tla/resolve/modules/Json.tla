---- MODULE Json ----
CONSTANTS ToJson(_), ToJsonArray(_), ToJsonObject(_), JsonSerialize(_, _), JsonDeserialize(_),
          ndJsonSerialize(_, _), ndJsonDeserialize(_)
====
