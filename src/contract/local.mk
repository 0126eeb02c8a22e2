## Run-time support for the contract build.
