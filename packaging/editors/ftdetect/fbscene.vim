autocmd BufNewFile,BufRead *.scene set filetype=fbscene
