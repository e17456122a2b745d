//! The script that runs first, to tell the realm where the program's files are.

use std::io;

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use crate::Archive;

pub struct Mount {
    pub folder: String,
    pub entry: String,
    pub files: Files,
    /// Whether modules may come from outside the executable.
    pub loads_outside: bool,
}

pub enum Files {
    Inline(Vec<u8>),
    /// In [`Archive::FILE_NAME`].
    Beside,
}

impl Files {
    pub fn inline(archive: &Archive) -> io::Result<Files> {
        let mut bytes = Vec::new();
        if !archive.is_empty() {
            archive.write_to(&mut bytes)?;
        }
        Ok(Files::Inline(bytes))
    }
}

impl Mount {
    /// The static `MOUNT`.
    pub fn script(&self, raw: &TokenStream) -> TokenStream {
        let (Mount { folder, entry, .. }, file_name) = (self, Archive::FILE_NAME);
        let archive = match &self.files {
            Files::Inline(bytes) => quote::ToTokens::into_token_stream(Literal::byte_string(bytes)),
            Files::Beside => quote!(include_bytes!(#file_name)),
        };
        let allow = self.loads_outside.then(|| quote!(#raw::language::allow_outside_modules(cx);));
        quote! {
            static MOUNT: #raw::Code = #raw::Code::launcher(|cx, _, _, _| {
                #allow
                #raw::tree::mount(cx, #raw::tree::Layout { folder: #folder, entry: #entry, archive: #archive })
            });
        }
    }
}
