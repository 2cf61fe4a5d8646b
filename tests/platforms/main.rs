//! The tests as one program, which `run` builds for another platform.
#![allow(unused, reason = "the helpers of omitted tests remain")]

include!(concat!(env!("OUT_DIR"), "/tests.rs"));
