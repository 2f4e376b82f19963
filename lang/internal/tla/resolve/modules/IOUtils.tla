---- MODULE IOUtils ----
CONSTANTS IOSerialize(_, _, _), IODeserialize(_, _), Serialize(_, _, _), Deserialize(_, _), IOExec(_),
          IOEnvExec(_, _), IOExecTemplate(_, _), IOEnvExecTemplate(_, _, _), IOEnv, atoi(_), zeroPadN(_, _)
====
