//! A program for each release. Each uses every public item that its release added, so that it stops
//! compiling if one is lost. Add programs, and never change those that are there.

mod release_0_1;
mod release_0_2;
mod release_0_3;
