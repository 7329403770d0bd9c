//! The program as its users meet it: a file for each subject.

mod album_rule;
mod audio_files;
mod cache;
mod changed_plans;
mod command_line;
mod compare;
mod examples;
mod export_audio;
mod export_folder;
mod export_iso;
mod folders;
mod histories;
mod keep;
mod limits;
mod media;
mod output_folder;
mod plan_format;
mod players;
mod playlists;
mod report;
mod round_trips;
mod summary;
mod support;
mod tables;
mod variety;
mod verify;
